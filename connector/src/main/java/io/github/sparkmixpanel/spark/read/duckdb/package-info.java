/**
 * Internal. Reads a DuckDB table or query.
 *
 * <p>May use {@code spark.scan}, {@code spark.read.filter}, {@code store} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.spark.read.duckdb;

import org.jspecify.annotations.NullMarked;
