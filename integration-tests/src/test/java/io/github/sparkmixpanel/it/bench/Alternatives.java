package io.github.sparkmixpanel.it.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What a user would do with the export's files, and no connector. */
record Alternatives(SparkSession spark, SeededExport export) {
  /** The recipe of {@code event_id}, in Spark SQL. */
  private static final String EVENT_ID =
      "substr(sha2(concat(X'4B', %s, %s, unhex(lpad(hex(unix_millis(event_time)), 16, '0')), %s), 256), 1, 32) AS event_id"
          .formatted(withLength("event_name"), withLength("distinct_id"), withLength("insert_id"));

  Dataset<Row> fiveColumns() {
    return fiveColumns(spark, export.folder());
  }

  static Dataset<Row> fiveColumns(SparkSession spark, Path files) {
    return spark
        .read()
        .schema("event STRING, properties STRING")
        .json(files.toString())
        .selectExpr(
            "event",
            "properties",
            "json_tuple(properties, 'time', 'distinct_id', '$insert_id') AS (t, d, i)")
        .selectExpr(
            "event AS event_name",
            "timestamp_millis(bigint(t)) AS event_time",
            "d AS distinct_id",
            "i AS insert_id",
            "properties");
  }

  Dataset<Row> sixColumns() {
    return fiveColumns().selectExpr(EVENT_ID, "*");
  }

  Dataset<Row> typedColumns(String columns) {
    return spark
        .read()
        .schema("properties STRUCT<" + columns + ">")
        .json(export.folder().toString())
        .select("properties.*");
  }

  /** Returns how many bytes the files hold. */
  long gunzip() {
    List<String> files = export.files().stream().map(Path::toString).toList();
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(files, files.size())
        .map(Alternatives::inflate)
        .reduce(Long::sum);
  }

  void readJsonInto(Path database) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:" + database);
        Statement statement = connection.createStatement()) {
      statement.execute(
          """
          CREATE TABLE events AS
          SELECT event AS event_name, epoch_ms(core[1]::BIGINT) AS event_time, core[2] AS distinct_id, core[3] AS insert_id, properties
          FROM (SELECT *, json_extract_string(properties, ['/time', '/distinct_id', '/$insert_id']) AS core
                FROM read_json('%s/*.json.gz', format = 'newline_delimited', columns = {event: 'VARCHAR', properties: 'JSON'}))"""
              .formatted(export.folder()));
    }
  }

  private static long inflate(String file) throws IOException {
    byte[] buffer = new byte[128 << 10];
    long bytes = 0;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(Path.of(file)), 64 << 10)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        bytes += count;
      }
    }
    return bytes;
  }

  private static String withLength(String column) {
    return "unhex(lpad(hex(octet_length(%1$s)), 8, '0')), binary(%1$s)".formatted(column);
  }
}
