/**
 * Internal. Reads profiles.
 *
 * <p>May use {@code spark.scan}, {@code spark.read.filter} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.profiles;

import org.jspecify.annotations.NullMarked;
