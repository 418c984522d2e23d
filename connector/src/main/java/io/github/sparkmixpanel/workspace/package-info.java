/**
 * Internal. What a Workspace holds: its session with Mixpanel, and its database.
 *
 * <p>May use {@code spark} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.workspace;

import org.jspecify.annotations.NullMarked;
