/**
 * Every use of Spark's internals, and every difference between its versions. Where a fork lacks an
 * internal, these classes fall back on public API or fail with a plain message.
 *
 * <p>May use {@code error}, {@code option} and {@code support}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.compat;

import org.jspecify.annotations.NullMarked;
