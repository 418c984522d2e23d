/**
 * Internal. Computes reports in Spark: one shuffle by user, sorted, and streamed through the rules.
 *
 * <p>May use {@code query.compute}, {@code spark.read.*} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.spark.compute;

import org.jspecify.annotations.NullMarked;
