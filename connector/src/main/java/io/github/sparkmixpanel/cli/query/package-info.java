/**
 * Internal. The commands that run SQL and reports.
 *
 * <p>May use {@code cli.flags} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.cli.query;

import org.jspecify.annotations.NullMarked;
