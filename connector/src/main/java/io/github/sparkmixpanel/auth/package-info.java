/**
 * Internal, but for {@link io.github.sparkmixpanel.auth.Secret}. What a request proves its identity
 * with.
 */
@NullMarked
package io.github.sparkmixpanel.auth;

import org.jspecify.annotations.NullMarked;
