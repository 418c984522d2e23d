/**
 * Internal. What a Spark session contributes to a read or a write: settings, the cluster's size and
 * a log.
 *
 * <p>May use {@code spark.compat}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.session;

import org.jspecify.annotations.NullMarked;
