package io.github.sparkmixpanel.spark.read.duckdb;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.spark.session.DatabaseFile;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.TableSize;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiFunction;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A table, a view or a query in a DuckDB file.
 *
 * @param sql what to select from
 * @param size null for a view or a query, which would have to run to tell
 */
record DuckDbSource(
    String file,
    Duration lockTimeout,
    String sql,
    List<SqlColumn> columns,
    @Nullable TableSize size)
    implements Serializable {

  /** Opens the file for a moment. */
  static DuckDbSource of(RawOptions given) {
    return of(given, Tables::size);
  }

  /** Saves the time of sampling a table. */
  static StructType schemaOf(RawOptions given) {
    return SqlValue.schemaOf(of(given, (tables, table) -> Optional.empty()).values());
  }

  private static DuckDbSource of(
      RawOptions given, BiFunction<Tables, TableName, Optional<TableSize>> measure) {
    Options options = given.checkDuckDb();
    options.refuseTogether(DuckDbOptions.TABLE, DuckDbOptions.QUERY, "keep one");
    // The line break ends any comment on the query's last line.
    Optional<String> query =
        options
            .find(DuckDbOptions.QUERY)
            .map(sql -> "(" + sql.replaceFirst("[;\\s]+$", "") + "\n)");
    Optional<String> table =
        query.isPresent() ? Optional.empty() : Optional.of(options.get(DuckDbOptions.TABLE));
    Path file = DatabaseFile.of(given, Set.of(), false);
    Duration timeout = options.get(DuckDbOptions.LOCK_TIMEOUT);
    try (Database database = Databases.read(file, timeout)) {
      Tables tables = new Tables(database);
      Optional<TableName> found = table.map(tables::require);
      String sql = query.orElseGet(() -> found.orElseThrow().sql());
      return new DuckDbSource(
          file.toString(),
          timeout,
          sql,
          database.describe("SELECT * FROM " + sql),
          found.flatMap(name -> measure.apply(tables, name)).orElse(null));
    }
  }

  Database open(Path scratchFolder) {
    return Databases.read(Path.of(file), lockTimeout, scratchFolder);
  }

  List<SqlValue> values() {
    return columns.stream().map(SqlValue::of).toList();
  }

  Optional<SqlValue> column(String name) {
    return columns.stream()
        .filter(column -> column.name().equals(name))
        .findAny()
        .map(SqlValue::of);
  }

  /** Returns empty for anything but a whole column. */
  Optional<SqlValue> column(Expression expression) {
    return expression instanceof NamedReference reference && reference.fieldNames().length == 1
        ? column(reference.fieldNames()[0])
        : Optional.empty();
  }

  OptionalLong bytesOf(List<String> names) {
    return size == null ? OptionalLong.empty() : OptionalLong.of(size.bytesOf(names));
  }

  /** Returns a magnitude that no sum of a column's numbers exceeds. Only a table is asked. */
  double largestSum(String column) {
    if (size == null) {
      return Double.POSITIVE_INFINITY;
    }
    String query =
        "SELECT count(*) * greatest(-min(%1$s)::DOUBLE, max(%1$s)::DOUBLE, 0) FROM %2$s"
            .formatted(Sql.name(column), sql);
    try (Database database = Databases.read(Path.of(file), lockTimeout)) {
      return database.list(query, row -> row.getDouble(1)).get(0);
    }
  }
}
