/**
 * Internal. One declaration for each option, grouped by resource.
 *
 * <p>May use {@code option} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.option.declared;

import org.jspecify.annotations.NullMarked;
