/**
 * Internal. The table, scan, batch, partition and metrics that every kind of read shares.
 *
 * <p>May use {@code spark.session} and {@code spark.compat}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.scan;

import org.jspecify.annotations.NullMarked;
