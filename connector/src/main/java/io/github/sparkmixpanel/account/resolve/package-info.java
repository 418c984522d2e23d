/**
 * Internal. Decides which account, project and workspace a read uses.
 *
 * <p>May use {@code account.config} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.account.resolve;

import org.jspecify.annotations.NullMarked;
