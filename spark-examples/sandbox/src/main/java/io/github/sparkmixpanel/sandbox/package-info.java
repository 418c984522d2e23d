/**
 * A stand-in Mixpanel server on loopback. It shares no code with the connector, so that a mistake
 * in one is not hidden by the same mistake in the other.
 */
@NullMarked
package io.github.sparkmixpanel.sandbox;

import org.jspecify.annotations.NullMarked;
