/**
 * Internal. Turns Spark's filters into dates, names and Mixpanel expressions.
 *
 * <p>May use {@code spark.read.column}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.filter;

import org.jspecify.annotations.NullMarked;
