/**
 * Internal. Writes a frame or a stream to DuckDB, by way of Parquet files.
 *
 * <p>May use {@code store.load}, {@code spark.scan} and {@code spark.read.column}.
 */
@NullMarked
package io.github.sparkmixpanel.spark.write.duckdb;

import org.jspecify.annotations.NullMarked;
