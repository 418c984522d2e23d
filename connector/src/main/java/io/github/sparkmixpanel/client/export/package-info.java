/**
 * Internal. The raw export: every event exactly once, however often a transfer breaks.
 *
 * <p>May use {@code client.http}.
 */
@NullMarked
package io.github.sparkmixpanel.client.export;

import org.jspecify.annotations.NullMarked;
