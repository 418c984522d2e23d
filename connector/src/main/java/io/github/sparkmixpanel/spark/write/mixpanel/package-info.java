/**
 * Internal. The batch and streaming writes to Mixpanel.
 *
 * <p>May use {@code client.ingest}, {@code spark.scan}, {@code spark.read.column} and what those
 * use.
 */
@NullMarked
package io.github.sparkmixpanel.spark.write.mixpanel;

import org.jspecify.annotations.NullMarked;
