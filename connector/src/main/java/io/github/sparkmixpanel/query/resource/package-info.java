/**
 * Internal. Names all that can be read, and matches what a user typed to the options of each.
 *
 * <p>May use {@code query}, {@code account} and {@code client}.
 */
@NullMarked
package io.github.sparkmixpanel.query.resource;

import org.jspecify.annotations.NullMarked;
