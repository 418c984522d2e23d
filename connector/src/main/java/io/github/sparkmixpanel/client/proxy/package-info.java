/**
 * Internal. Reaching a host through a proxy, and explaining what a company network refuses.
 *
 * <p>May use no other package of {@code client}.
 */
@NullMarked
package io.github.sparkmixpanel.client.proxy;

import org.jspecify.annotations.NullMarked;
