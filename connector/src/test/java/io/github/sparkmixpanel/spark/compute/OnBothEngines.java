package io.github.sparkmixpanel.spark.compute;

import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.testing.DuckDbFiles;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.StoredReports;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Runs a report over the same tables in Spark and in DuckDB, and demands the same rows of both. */
abstract class OnBothEngines {
  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;

  final List<String> warningsOfDuckDb = new ArrayList<>();

  /** Each row is a name, a day and time of March 2025, a user and JSON with single quotes. */
  void events(String... rows) {
    String values =
        Stream.of(rows)
            .map(row -> row.replace('\'', '"').split(" *\\| *"))
            .map(
                row ->
                    "('%s', TIMESTAMP '2025-03-%s', '%s', '%s')"
                        .formatted(row[0], row[1], row[2], row.length > 3 ? row[3] : "{}"))
            .collect(Collectors.joining(", "));
    table(
        "events",
        "SELECT * FROM VALUES " + values + " t(event_name, event_time, distinct_id, properties)");
  }

  void table(String name, String query) {
    spark().sql(query).createOrReplaceTempView(name);
    Path files = folder.resolve(name);
    spark().table(name).coalesce(1).write().mode("overwrite").parquet("" + files);
    DuckDbFiles.query(
        file(), "CREATE OR REPLACE TABLE %s AS FROM '%s/*.parquet'".formatted(name, files));
  }

  /** The options have semicolons between them, and JSON with single quotes. */
  List<String> rows(String resource, String options, String... columns) {
    ResultTable stored = inDuckDb(resource, options);
    List<String> names = Lists.map(stored.columns(), ResultColumn::name);
    List<String> rows = inSpark(resource, options, columns);
    assertThat(stored.rows())
        .as("in DuckDB")
        .map(
            row ->
                Stream.of(columns)
                    .map(column -> "" + row.get(names.indexOf(column)))
                    .collect(Collectors.joining(" ")))
        .containsExactlyInAnyOrderElementsOf(rows);
    return rows;
  }

  List<String> inSpark(String resource, String options, String... columns) {
    return report(resource, options)
        .selectExpr(Stream.of(columns).map("`%s`"::formatted).toArray(String[]::new))
        .collectAsList()
        .stream()
        .map(row -> row.mkString(" "))
        .toList();
  }

  Dataset<Row> report(String resource, String options) {
    return spark().read().format("mixpanel").options(parse(resource, options)).load();
  }

  void assertRefused(String resource, String options, String... words) {
    assertThatThrownBy(() -> report(resource, options)).hasMessageContainingAll(words);
    assertThatThrownBy(() -> inDuckDb(resource, options)).hasMessageContainingAll(words);
  }

  ResultTable inDuckDb(String resource, String options) {
    return StoredReports.compute(file(), parse(resource, options), warningsOfDuckDb::add);
  }

  Path file() {
    return folder.resolve("shop.db");
  }

  private static Map<String, String> parse(String resource, String options) {
    Map<String, String> all =
        new HashMap<>(
            Map.of(
                "resource",
                resource,
                "source",
                "events",
                "from_date",
                "2025-03-03",
                "to_date",
                "2025-03-09"));
    Stream.of(options.split(";"))
        .map(pair -> pair.split("=", 2))
        .forEach(pair -> all.put(pair[0], pair[1]));
    all.values().removeIf(String::isEmpty);
    return all;
  }
}
