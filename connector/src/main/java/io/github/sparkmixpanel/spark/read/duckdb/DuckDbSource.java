package io.github.sparkmixpanel.spark.read.duckdb;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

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
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A table, a view or a query in a DuckDB file.
 *
 * @param sql what to select from
 * @param size null for a view or a query, which would have to run to tell
 * @param largestSums those of {@link #largestSum} that were cheap to learn while the file was open
 */
record DuckDbSource(
    String file,
    Duration lockTimeout,
    String sql,
    List<SqlColumn> columns,
    @Nullable TableSize size,
    Map<String, Double> largestSums)
    implements Serializable {
  /** So many numbers are scanned in less time than it takes to open the file again. */
  private static final long FEW_NUMBERS = 5_000_000;

  private static final Pattern PIVOT = Pattern.compile("(?i)\\bpivot(_wider)?\\b");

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
    Optional<String> query = options.find(DuckDbOptions.QUERY).map(Sql::subquery);
    Optional<String> table =
        query.isPresent() ? Optional.empty() : Optional.of(options.get(DuckDbOptions.TABLE));
    Path file = DatabaseFile.of(given, Set.of(), false);
    Duration timeout = options.get(DuckDbOptions.LOCK_TIMEOUT);
    try (Database database = Databases.read(file, timeout)) {
      Tables tables = new Tables(database);
      Optional<TableName> found = table.map(tables::require);
      String sql = query.orElseGet(() -> found.orElseThrow().sql());
      List<SqlColumn> columns = database.describe("SELECT * FROM " + sql);
      TableSize size = found.flatMap(name -> measure.apply(tables, name)).orElse(null);
      List<String> numbers =
          columns.stream()
              .map(SqlValue::of)
              .filter(SqlValue::isExactNumber)
              .map(SqlValue::name)
              .toList();
      boolean areFew =
          size != null && !numbers.isEmpty() && size.rows() * numbers.size() <= FEW_NUMBERS;
      return new DuckDbSource(
          file.toString(),
          timeout,
          sql,
          columns,
          size,
          areFew ? measureSums(database, sql, numbers) : Map.of());
    }
  }

  Database open(Path scratchFolder) {
    return Databases.read(Path.of(file), lockTimeout, scratchFolder);
  }

  /** DuckDB runs a PIVOT as several statements, and those take no parameters. */
  boolean takesParameters() {
    return !(sql.startsWith("(") && PIVOT.matcher(sql).find());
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
    Double known = largestSums.get(column);
    if (known != null) {
      return known;
    }
    try (Database database = Databases.read(Path.of(file), lockTimeout)) {
      return requireNonNull(measureSums(database, sql, List.of(column)).get(column));
    }
  }

  private static Map<String, Double> measureSums(
      Database database, String table, List<String> columns) {
    String bounds =
        columns.stream()
            .map(Sql::name)
            .map("count(*) * greatest(-min(%1$s)::DOUBLE, max(%1$s)::DOUBLE, 0)"::formatted)
            .collect(joining(", "));
    List<Double> sums =
        database.list(
            "SELECT unnest(sums) FROM (SELECT [%s] AS sums FROM %s)".formatted(bounds, table),
            row -> row.getDouble(1));
    return IntStream.range(0, columns.size()).boxed().collect(toMap(columns::get, sums::get));
  }
}
