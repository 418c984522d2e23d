/**
 * Internal. Writes a frame or a stream to DuckDB, by way of Parquet files.
 *
 * <p>May use {@code store.load}, {@code spark.scan}, {@code spark.read.column} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.spark.write.duckdb;

import org.jspecify.annotations.NullMarked;
