/**
 * Internal. DuckDB's names, text and types in SQL.
 *
 * <p>May use {@code error}.
 */
@NullMarked
package io.github.sparkmixpanel.store.sql;

import org.jspecify.annotations.NullMarked;
