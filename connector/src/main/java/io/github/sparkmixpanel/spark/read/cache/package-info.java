/**
 * Internal. The download cache behind {@code cache_dir}.
 *
 * <p>May use {@code spark.session} and {@code spark.compat}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.cache;

import org.jspecify.annotations.NullMarked;
