/**
 * Accounts, sessions and login, in the files of Mixpanel's own client. Public API, except where
 * marked.
 */
@NullMarked
package io.github.sparkmixpanel.account;

import org.jspecify.annotations.NullMarked;
