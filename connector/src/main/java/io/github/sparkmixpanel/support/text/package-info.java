/**
 * Internal. Measures, cuts and lays out text for people.
 *
 * <p>May use {@code support}.
 */
@NullMarked
package io.github.sparkmixpanel.support.text;

import org.jspecify.annotations.NullMarked;
