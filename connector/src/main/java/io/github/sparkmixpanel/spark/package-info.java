/**
 * What Spark looks up by name: the two providers and the catalog. Their names are public API.
 *
 * <p>May use its sub-packages, {@code query}, {@code store} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.spark;

import org.jspecify.annotations.NullMarked;
