/**
 * Internal. What a command prints, and how it ends.
 *
 * <p>May use no other package of {@code cli}.
 */
@NullMarked
package io.github.sparkmixpanel.cli.output;

import org.jspecify.annotations.NullMarked;
