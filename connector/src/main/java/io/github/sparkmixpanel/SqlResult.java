package io.github.sparkmixpanel;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a statement. Values are plain Java: a TIMESTAMP is a {@code LocalDateTime}, JSON a
 * {@code String}, a list a {@code List}, and a struct or a map a {@code Map}.
 */
public record SqlResult(List<String> columns, List<List<@Nullable Object>> rows) {
  static SqlResult of(ResultTable table) {
    return new SqlResult(Lists.map(table.columns(), ResultColumn::name), table.rows());
  }

  /** Returns the values of one column. */
  public List<@Nullable Object> column(String name) {
    int position = columns.indexOf(name);
    if (position < 0) {
      throw new IllegalArgumentException("There is no column '" + name + "' among " + columns);
    }
    return rows.stream().<@Nullable Object>map(row -> row.get(position)).toList();
  }
}
