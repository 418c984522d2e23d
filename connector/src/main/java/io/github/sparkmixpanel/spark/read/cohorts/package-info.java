/**
 * Internal. Reads who is in which cohort.
 *
 * <p>May use {@code spark.scan}, {@code spark.read.filter} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.cohorts;

import org.jspecify.annotations.NullMarked;
