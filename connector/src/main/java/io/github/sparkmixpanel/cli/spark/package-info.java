/**
 * Internal. Starts Spark for the commands that need it, and computes their reports.
 *
 * <p>May use Spark, {@code cli.flags} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.cli.spark;

import org.jspecify.annotations.NullMarked;
