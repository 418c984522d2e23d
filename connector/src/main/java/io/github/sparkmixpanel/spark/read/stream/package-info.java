/**
 * Internal. A stream's offsets, and which events lie between two of them.
 *
 * <p>May use {@code client.export}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.stream;

import org.jspecify.annotations.NullMarked;
