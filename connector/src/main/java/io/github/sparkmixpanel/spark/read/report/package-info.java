/**
 * Internal. Reads reports and listings, which the driver fetches whole.
 *
 * <p>May use {@code spark.scan} and {@code spark.read.column}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.report;

import org.jspecify.annotations.NullMarked;
