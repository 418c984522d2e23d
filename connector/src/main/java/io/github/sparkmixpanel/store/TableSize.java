package io.github.sparkmixpanel.store;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * About how large a table is.
 *
 * @param widths the average bytes of each column's values in a sample, by its name
 */
public record TableSize(long rows, Map<String, Long> widths) implements Serializable {
  private static final int SAMPLE_ROWS = 256;

  /** What Spark spends on a row, and on each of its fields, beside the values. */
  private static final int OVERHEAD_BYTES = 8;

  static TableSize of(Database database, TableName table) {
    Tables tables = new Tables(database);
    Map<String, Long> widths = new HashMap<>();
    List<SqlColumn> columns = tables.columns(table);
    String averages =
        columns.stream()
            .map(column -> "avg(strlen(%s::VARCHAR))".formatted(Sql.name(column.name())))
            .collect(joining(", "));
    List<Long> sampled =
        database.list(
            "SELECT unnest(widths)::BIGINT FROM (SELECT [%s] AS widths FROM (FROM %s LIMIT %s))"
                .formatted(averages, table.sql(), SAMPLE_ROWS),
            row -> row.getLong(1));
    for (int i = 0; i < columns.size(); i++) {
      widths.put(columns.get(i).name(), sampled.get(i));
    }
    return new TableSize(tables.rowCount(table), widths);
  }

  public long bytesOf(List<String> columns) {
    return rows
        * (OVERHEAD_BYTES
            + columns.stream()
                .mapToLong(column -> OVERHEAD_BYTES + widths.getOrDefault(column, 0L))
                .sum());
  }
}
