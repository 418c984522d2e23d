/**
 * Internal. The commands for logins, accounts, projects, workspaces and targets.
 *
 * <p>May use {@code cli.flags} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.cli.account;

import org.jspecify.annotations.NullMarked;
