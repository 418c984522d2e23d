/**
 * Accounts, sessions and targets, in the files of Mixpanel's own client. Public API, except where
 * marked {@code @Internal}.
 *
 * <p>May use its sub-packages, {@code client} and what that uses, and no Spark.
 */
@NullMarked
package io.github.sparkmixpanel.account;

import org.jspecify.annotations.NullMarked;
