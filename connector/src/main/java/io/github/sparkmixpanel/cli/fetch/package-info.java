/**
 * Internal. The commands that download into DuckDB.
 *
 * <p>May use Spark, {@code cli.spark} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.cli.fetch;

import org.jspecify.annotations.NullMarked;
