/**
 * Internal. A package for each source of rows, and for the parts that they share.
 *
 * <p>May use {@code spark.scan} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read;

import org.jspecify.annotations.NullMarked;
