/**
 * The entry point for Java and Scala: {@link io.github.sparkmixpanel.Workspace} and its values.
 * Public API.
 *
 * <p>May use every package but {@code chart}, {@code cli} and {@code python}. A sub-package may use
 * what its own description names, and the other top-level packages that its top-level package may
 * use.
 */
@NullMarked
package io.github.sparkmixpanel;

import org.jspecify.annotations.NullMarked;
