/**
 * Credentials, in forms that can travel to executors. Only {@code Secret} is public API.
 *
 * <p>May use {@code option} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.auth;

import org.jspecify.annotations.NullMarked;
