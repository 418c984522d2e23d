/**
 * Internal. What the Python package calls. Each call is a write of no rows, since only SQL and data
 * sources reach the server over Spark Connect, and a write runs exactly once.
 *
 * <p>May use the root package, {@code chart} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.python;

import org.jspecify.annotations.NullMarked;
