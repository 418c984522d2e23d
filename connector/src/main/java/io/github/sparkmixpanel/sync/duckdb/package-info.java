/**
 * Internal. A sync's table in a DuckDB file.
 *
 * <p>May use {@code sync.table} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.sync.duckdb;

import org.jspecify.annotations.NullMarked;
