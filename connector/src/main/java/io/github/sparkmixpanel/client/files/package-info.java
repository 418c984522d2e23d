/**
 * Internal. The shapes in which people hold Mixpanel's data in files.
 *
 * <p>May use {@code client.export} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.client.files;

import org.jspecify.annotations.NullMarked;
