/** The {@link io.github.sparkmixpanel.Workspace} facade. Public API. */
@NullMarked
package io.github.sparkmixpanel;

import org.jspecify.annotations.NullMarked;
