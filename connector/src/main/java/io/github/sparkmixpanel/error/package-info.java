/**
 * The connector's exceptions. Public API.
 *
 * <p>May use no other package.
 */
@NullMarked
package io.github.sparkmixpanel.error;

import org.jspecify.annotations.NullMarked;
