package io.github.sparkmixpanel.spark.compat;

import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** Converts between the values that users see and those that Spark works with. */
public final class CatalystValues {
  private CatalystValues() {}

  /**
   * Returns a filter's date as days since 1970, or its time as microseconds. Empty if it cannot.
   */
  public static Optional<Object> toInternal(Object literal) {
    return Internals.orElse(
        () -> Optional.of(CatalystTypeConverters.convertToCatalyst(literal)), Optional::empty);
  }

  /** The active session chooses between {@code java.time} and {@code java.sql} values. */
  public static Function<InternalRow, Row> rowConverter(StructType schema) {
    scala.Function1<Object, Object> convert =
        Internals.orFail(
            () -> CatalystTypeConverters.createToScalaConverter(schema),
            "streaming rows from a Workspace",
            "Read a DataFrame instead.");
    return row -> (Row) convert.apply(row);
  }
}
