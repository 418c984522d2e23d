package io.github.sparkmixpanel.spark.compat;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** A row's values in the JDK's own types, whichever the session gives. */
public final class PlainValues {
  private PlainValues() {}

  public static List<@Nullable Object> of(Row row) {
    return IntStream.range(0, row.length())
        .<@Nullable Object>mapToObj(
            i ->
                row.get(i) instanceof java.sql.Date day
                    ? day.toLocalDate()
                    : ScalaCollections.toPlainJava(row.get(i)))
        .toList();
  }
}
