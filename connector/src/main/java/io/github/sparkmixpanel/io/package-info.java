/** Internal. Byte streams and scratch files. */
@NullMarked
package io.github.sparkmixpanel.io;

import org.jspecify.annotations.NullMarked;
