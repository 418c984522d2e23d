/**
 * Internal. Reads profiles.
 *
 * <p>May use {@code spark.scan} and the shared parts of {@code spark.read}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.profiles;

import org.jspecify.annotations.NullMarked;
