/**
 * Internal. Flags that several commands share.
 *
 * <p>May use {@code cli.runtime} and {@code cli.output}.
 */
@NullMarked
package io.github.sparkmixpanel.cli.flags;

import org.jspecify.annotations.NullMarked;
