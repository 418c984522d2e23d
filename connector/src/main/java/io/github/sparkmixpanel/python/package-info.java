/**
 * Internal. What the Python package calls. Each call is a write of no rows, since only SQL and data
 * sources reach the server over Spark Connect, and a write runs exactly once.
 *
 * <p>May use the root package and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.python;

import org.jspecify.annotations.NullMarked;
