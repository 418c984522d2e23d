/**
 * What Spark looks up by name: the two providers and the catalog. Their names are public API.
 *
 * <p>May use its sub-packages, and every package but {@code cli} and the root.
 */
@NullMarked
package io.github.sparkmixpanel.spark;

import org.jspecify.annotations.NullMarked;
