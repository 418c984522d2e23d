/**
 * The front door for Java and Scala: {@link io.github.sparkmixpanel.Workspace} and its values.
 * Public API.
 *
 * <p>May use every package but {@code cli}.
 */
@NullMarked
package io.github.sparkmixpanel;

import org.jspecify.annotations.NullMarked;
