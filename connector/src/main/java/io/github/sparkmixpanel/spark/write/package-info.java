/**
 * Internal. A package for each place that rows can be written to, and what both learn from a
 * frame's plan.
 *
 * <p>May use {@code spark.read}, {@code spark.scan} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.spark.write;

import org.jspecify.annotations.NullMarked;
