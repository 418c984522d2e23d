/**
 * Internal. Reads reports and listings, which the driver fetches whole.
 *
 * <p>May use {@code spark.scan}, {@code spark.read.column} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.report;

import org.jspecify.annotations.NullMarked;
