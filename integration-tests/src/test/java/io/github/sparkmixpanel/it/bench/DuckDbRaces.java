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
import java.util.UUID;
import java.util.function.Supplier;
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

  /** Writes the table. */
  DuckDbRaces(SparkSession spark, Path folder, Supplier<Dataset<Row>> api) {
    this.spark = spark;
    this.api = api;
    usual = folder.resolve(UUID.randomUUID() + ".db");

    api.get()
        .selectExpr("*", "CAST(get_json_object(properties, '$.items') AS BIGINT) AS items")
        .write()
        .format("duckdb")
        .option("table", "stored_events")
        .save(usual.toString());
  }

  /** Each side opens the file anew. */
  Race groupBy() throws Exception {
    assertThat(groupInSpark()).isNotEmpty().containsExactlyInAnyOrderElementsOf(groupInDuckDb());
    return Race.of(
        "`GROUP BY` on a DuckDB table", "DuckDB itself", this::groupInSpark, this::groupInDuckDb);
  }

  Race wholeTable() throws Exception {
    return Frames.race(
        "a DuckDB table into Spark", "the same rows from the API", () -> events(usual), api);
  }

  String peakHeaps() throws InterruptedException, SQLException {
    Path tenfold = usual.resolveSibling("tenfold.db");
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
    assertThat(events(tenfold).count()).isEqualTo(10 * events(usual).count());
    return Frames.peakHeaps("the DuckDB table", events(usual), events(tenfold));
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
}
