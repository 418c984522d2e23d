/**
 * Internal. Byte streams and temporary files.
 *
 * <p>May use {@code error}.
 */
@NullMarked
package io.github.sparkmixpanel.support.io;

import org.jspecify.annotations.NullMarked;
