/**
 * Internal. The commands that show what a project or a database holds.
 *
 * <p>May use {@code cli.flags} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.cli.inspect;

import org.jspecify.annotations.NullMarked;
