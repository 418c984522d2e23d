/**
 * Internal. What every command is given when it runs.
 *
 * <p>May use {@code cli.output}.
 */
@NullMarked
package io.github.sparkmixpanel.cli.runtime;

import org.jspecify.annotations.NullMarked;
