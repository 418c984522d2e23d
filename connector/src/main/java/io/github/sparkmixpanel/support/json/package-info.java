/**
 * Internal. JSON, read as slices of bytes or as trees.
 *
 * <p>May use {@code error} and {@code support.io}.
 */
@NullMarked
package io.github.sparkmixpanel.support.json;

import org.jspecify.annotations.NullMarked;
