/** Internal. Reads JSON from bytes without copying it. */
@NullMarked
package io.github.sparkmixpanel.json;

import org.jspecify.annotations.NullMarked;
