/**
 * Internal. Signs a user in, and saves the account.
 *
 * <p>May use {@code account.resolve} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.account.login;

import org.jspecify.annotations.NullMarked;
