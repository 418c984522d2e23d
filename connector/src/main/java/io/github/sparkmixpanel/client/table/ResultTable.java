package io.github.sparkmixpanel.client.table;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table that is small enough to hold in memory.
 *
 * @param rows plain Java values in column order, each of its column's {@link ResultType} or null
 */
public record ResultTable(List<ResultColumn> columns, List<List<@Nullable Object>> rows) {
  public ResultTable {
    for (List<@Nullable Object> row : rows) {
      if (!fits(row, columns)) {
        throw new IllegalArgumentException("A row does not fit the columns " + columns);
      }
    }
    columns = List.copyOf(columns);
    rows = List.copyOf(rows);
  }

  private static boolean fits(List<@Nullable Object> row, List<ResultColumn> columns) {
    return row.size() == columns.size()
        && IntStream.range(0, row.size()).allMatch(i -> columns.get(i).type().admits(row.get(i)));
  }
}
