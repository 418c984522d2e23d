/**
 * Internal. The commands that send a DuckDB table to Mixpanel.
 *
 * <p>May use {@code cli.spark} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.cli.push;

import org.jspecify.annotations.NullMarked;
