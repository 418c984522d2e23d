/**
 * Internal. Small helpers that know nothing of Mixpanel or Spark.
 *
 * <p>May use its sub-packages and {@code error}.
 */
@NullMarked
package io.github.sparkmixpanel.support;

import org.jspecify.annotations.NullMarked;
