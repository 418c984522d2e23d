/**
 * Internal. The counting rules of the four reports, each over one user's events in the order of
 * time.
 *
 * <p>May use {@code query.compute} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.query.compute.rules;

import org.jspecify.annotations.NullMarked;
