/**
 * Internal. Reads events from the API, the cache or saved files, as a batch or a stream.
 *
 * <p>May use {@code spark.scan} and what that uses, and {@code cache}, {@code column}, {@code
 * filter} and {@code stream} in {@code spark.read}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.events;

import org.jspecify.annotations.NullMarked;
