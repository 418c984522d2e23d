package io.github.sparkmixpanel.spark.scan;

import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Rows, one at a time. A row is valid until the next is read. */
public interface RowSource extends AutoCloseable {
  RowSource EMPTY = () -> null;

  /** Returns the next row, or null at the end. */
  @Nullable InternalRow next();

  @Override
  default void close() {}
}
