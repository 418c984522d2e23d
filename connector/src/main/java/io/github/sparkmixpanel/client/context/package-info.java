/**
 * Internal. The task or thread on whose behalf requests are sent, and what they have cost it.
 *
 * <p>May use {@code support}.
 */
@NullMarked
package io.github.sparkmixpanel.client.context;

import org.jspecify.annotations.NullMarked;
