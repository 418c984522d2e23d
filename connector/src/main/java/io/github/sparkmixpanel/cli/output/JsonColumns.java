package io.github.sparkmixpanel.cli.output;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.support.json.Json;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Marks the values of JSON columns, which a {@link SqlResult} holds as mere strings. */
public final class JsonColumns {
  private JsonColumns() {}

  /** Runs a statement, and returns its rows ready to print. */
  public static SqlResult query(Workspace workspace, String statement) {
    SqlResult result = workspace.sql(statement);
    List<@Nullable Object> types = typesOf(workspace, statement);
    if (types.size() != result.columns().size()) {
      return result;
    }
    return new SqlResult(
        result.columns(), result.rows().stream().map(row -> marked(row, types)).toList());
  }

  /** DuckDB's {@code query} takes one SELECT and nothing else, so nothing can run twice. */
  private static List<@Nullable Object> typesOf(Workspace workspace, String statement) {
    try {
      return workspace
          .sql("DESCRIBE SELECT * FROM query(" + Sql.text(statement) + ")")
          .column("column_type");
    } catch (StorageException notOneSelect) {
      return List.of();
    }
  }

  private static List<@Nullable Object> marked(
      List<@Nullable Object> row, List<@Nullable Object> types) {
    return IntStream.range(0, row.size())
        .<@Nullable Object>mapToObj(
            i ->
                String.valueOf(types.get(i)).matches("JSON(\\[\\d*])*")
                    ? marked(row.get(i))
                    : row.get(i))
        .toList();
  }

  /** DuckDB also takes NaN and trailing commas for JSON; those stay strings. */
  private static @Nullable Object marked(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return items.stream().<@Nullable Object>map(JsonColumns::marked).toList();
    }
    return value instanceof String text && Json.tryParse(text).isPresent()
        ? new JsonText(text)
        : value;
  }
}
