/**
 * Internal. Computes a report from tables of a DuckDB file, without Spark.
 *
 * <p>May use {@code store}, {@code query.compute.source} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.store.compute;

import org.jspecify.annotations.NullMarked;
