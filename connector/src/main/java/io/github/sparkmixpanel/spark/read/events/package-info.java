/**
 * Internal. Reads events from the API, the cache or saved files, as a batch or a stream.
 *
 * <p>May use {@code spark.scan} and the shared parts of {@code spark.read}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.events;

import org.jspecify.annotations.NullMarked;
