/** Internal. The DuckDB sink and source. */
@NullMarked
package io.github.sparkmixpanel.spark.duckdb;

import org.jspecify.annotations.NullMarked;
