package io.github.sparkmixpanel.it.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;

/** Races reads of a DuckDB table that holds the API's events and their property {@code items}. */
final class DuckDbRaces {
  private static final String GROUP_BY =
      """
      SELECT event_name, count(*), sum(items), min(insert_id), max(items), count(DISTINCT distinct_id)
      FROM stored_events GROUP BY event_name""";

  private final SparkSession spark;
  private final Supplier<Dataset<Row>> api;
  private final Path usual;
  private final Path tenfold;

  /** Writes the table, and one with ten times its rows. */
  DuckDbRaces(SparkSession spark, Path folder, Supplier<Dataset<Row>> api) throws SQLException {
    this.spark = spark;
    this.api = api;
    usual = folder.resolve("usual.db");
    tenfold = folder.resolve("tenfold.db");
    api.get()
        .selectExpr("*", "CAST(get_json_object(properties, '$.items') AS BIGINT) AS items")
        .write()
        .format("duckdb")
        .option("table", "stored_events")
        .save(usual.toString());
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute("ATTACH '%s' AS usual (READ_ONLY)".formatted(usual));
      // The format of the sink's own files.
      statement.execute("ATTACH '%s' AS tenfold (STORAGE_VERSION 'v1.0.0')".formatted(tenfold));
      statement.execute("CREATE TABLE tenfold.stored_events AS FROM usual.stored_events");
      for (int copy = 1; copy < 10; copy++) {
        statement.execute("INSERT INTO tenfold.stored_events FROM usual.stored_events");
      }
    }
  }

  /** Each side opens the file anew. */
  Race groupBy() throws Exception {
    assertThat(groupInSpark()).isNotEmpty().containsExactlyInAnyOrderElementsOf(groupInDuckDb());
    return Race.of(
        "`GROUP BY` on a DuckDB table", "DuckDB itself", this::groupInSpark, this::groupInDuckDb);
  }

  Race wholeTable() throws Exception {
    assertThat(digest(events(usual))).isEqualTo(digest(api.get()));
    return Race.of(
        "a DuckDB table into Spark",
        "the same rows from the API",
        () -> drain(events(usual)),
        () -> drain(api.get()));
  }

  Race tenTimesTheTable() throws Exception {
    assertThat(events(tenfold).count()).isEqualTo(10 * events(usual).count());
    return Race.of(
        "ten times the DuckDB table",
        "the usual size",
        () -> drain(events(tenfold)),
        () -> drain(events(usual)));
  }

  /** Returns a sentence for the report, given a way to measure a read's peak in bytes. */
  String peakHeaps(ToLongFunction<Dataset<Row>> peakHeap) {
    return "The live heap peaks at %s MB in a read of the DuckDB table, and at %s MB with ten times the rows."
        .formatted(
            peakHeap.applyAsLong(events(usual)) >> 20, peakHeap.applyAsLong(events(tenfold)) >> 20);
  }

  private List<String> groupInSpark() {
    table(usual).createOrReplaceTempView("stored_events");
    return spark.sql(GROUP_BY).collectAsList().stream().map(row -> row.mkString("|")).toList();
  }

  private List<String> groupInDuckDb() throws SQLException {
    List<String> rows = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:" + usual);
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(GROUP_BY)) {
      while (result.next()) {
        Object[] values = new Object[result.getMetaData().getColumnCount()];
        for (int i = 0; i < values.length; i++) {
          values[i] = result.getObject(i + 1);
        }
        rows.add(RowFactory.create(values).mkString("|"));
      }
    }
    return rows;
  }

  private Dataset<Row> events(Path file) {
    return table(file).drop("items");
  }

  private Dataset<Row> table(Path file) {
    return spark.read().format("duckdb").option("table", "stored_events").load(file.toString());
  }

  private static long digest(Dataset<Row> rows) {
    return rows.selectExpr("bit_xor(xxhash64(*)) + count(*)").head().getLong(0);
  }

  private static void drain(Dataset<Row> rows) {
    rows.write().format("noop").mode("overwrite").save();
  }
}
