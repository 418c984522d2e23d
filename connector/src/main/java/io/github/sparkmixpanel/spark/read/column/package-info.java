/**
 * Internal. Typed columns: declaring or inferring them, and filling them from JSON.
 *
 * <p>May use {@code spark.compat}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.column;

import org.jspecify.annotations.NullMarked;
