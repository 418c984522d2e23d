/**
 * Internal. DuckDB files: opening them, their tables, and the records that they keep.
 *
 * <p>May use {@code store.sql}, {@code client.export} and what that uses, and no Spark.
 */
@NullMarked
package io.github.sparkmixpanel.store;

import org.jspecify.annotations.NullMarked;
