package io.github.sparkmixpanel.it.job;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;

/** The checks of {@code format("duckdb")} and of the Workspace. */
public final class DuckDbChecks {
  /** In the job's working folder. */
  public static final String FILE = "checks.db";

  private DuckDbChecks() {}

  static Dataset<Row> everyMode(SparkSession spark, DataFrameReader month) {
    // On Spark 4, the sink meets a VARIANT column too.
    Dataset<Row> events =
        month
            .option("chunk_days", "16")
            .option(
                "columns",
                spark.version().startsWith("3") ? "cart ARRAY<MAP<STRING,STRING>>" : "cart VARIANT")
            .load();
    for (String mode : List.of("errorifexists", "ignore", "overwrite", "append")) {
      events.write().format("duckdb").option("table", "events").mode(mode).save(FILE);
    }
    return SourceChecks.comparable(
        spark.read().format("duckdb").option("table", "events").load(FILE));
  }

  /**
   * Writes a visitor's two events, merged into one user after another: whole, as a few columns, and
   * by partition. Returns the users that the three tables end with.
   */
  static Dataset<Row> merges(SparkSession spark) {
    for (String user : List.of("d1", "u9", "u10")) {
      String ids =
          "\"distinct_id\":\"%s\"%s"
              .formatted(user, user.equals("d1") ? "" : ",\"$distinct_id_before_identity\":\"d1\"");
      String line = "{\"event\":\"View\",\"properties\":{\"time\":1741082400000,%s,%s}}\n";
      Dataset<Row> events =
          spark
              .read()
              .format("mixpanel")
              .option(
                  "files",
                  save(
                      line.formatted(ids, "\"$insert_id\":\"i1\"")
                          + line.formatted(ids, "\"n\":1.50")))
              .option("properties_type", spark.version().startsWith("3") ? "map" : "variant")
              .load();
      Map.of("merged.whole", events, "merged.few", events.select("event_id", "distinct_id"))
          .forEach(
              (table, frame) ->
                  frame
                      .write()
                      .format("duckdb")
                      .option("table", table)
                      .option("on_conflict", "replace")
                      .mode("append")
                      .save(FILE));
      events
          .selectExpr("distinct_id", "length(distinct_id) AS part")
          .write()
          .format("duckdb")
          .option("table", "merged.parts")
          .option("partitionOverwriteMode", "dynamic")
          .partitionBy("part")
          .mode("overwrite")
          .save(FILE);
    }
    return spark
        .read()
        .format("duckdb")
        .option(
            "query",
            """
            SELECT 'whole ' || distinct_id AS id FROM merged.whole
            UNION ALL SELECT 'few ' || distinct_id FROM merged.few
            UNION ALL SELECT DISTINCT 'parts ' || distinct_id FROM merged.parts""")
        .load(FILE);
  }

  /**
   * Reads a file by a path that, on Linux, leads each executor to a folder of its own. Returns a
   * line for each query: who groups or sorts, and its rows.
   */
  static Dataset<Row> onTheDriver(SparkSession spark) {
    String path = Files.isDirectory(Path.of("/proc/self/cwd")) ? "/proc/self/cwd/" + FILE : FILE;
    spark
        .range(0, 40_000, 1, 1)
        .selectExpr("id", "if(id % 4 = 0, 'a', 'A') AS name", "repeat('x', 1000) AS pad")
        .write()
        .format("duckdb")
        .option("table", "numbers")
        .save(path);
    Dataset<Row> table = spark.read().format("duckdb").option("table", "numbers").load(path);
    // A plan alone must not run its query.
    spark.read().format("duckdb").option("query", "SELECT error('ran')::INT").load(path).explain();

    spark.conf().set("spark.sql.maxMetadataStringLength", 1000);
    List<String> lines = new ArrayList<>();
    List<Long> ids =
        table.map((MapFunction<Row, Long>) row -> row.getLong(0), Encoders.LONG()).collectAsList();
    lines.add("in order: " + ids.equals(LongStream.range(0, 40_000).boxed().toList()));
    String folded = spark.version().startsWith("3") ? "lower(name)" : "collate(name, 'UTF8_LCASE')";
    for (Dataset<Row> query :
        List.of(
            table.where("pad LIKE 'x%' AND id < 8").groupBy("name").sum("id").where("name = 'a'"),
            table.orderBy(table.col("id").desc()).select("id").limit(2),
            table.where(folded + " = 'a'").selectExpr("count(*)"))) {
      String plan = query.queryExecution().executedPlan().toString();
      boolean pushed = plan.contains("aggregates: ") || plan.contains("order by: ");
      lines.add((pushed ? "DuckDB: " : "Spark: ") + query.collectAsList());
    }
    return spark.createDataset(lines, Encoders.STRING()).toDF("id");
  }

  static Dataset<Row> workspace(SparkSession spark, LocalDate from, LocalDate to) {
    try (Workspace workspace = Workspace.builder().spark(spark).ephemeral().open()) {
      Fetch month = Fetch.all().from(from).to(to).option("chunk_days", 16);
      workspace.fetchEvents(month).orThrow();
      try (Stream<Row> streamed = workspace.streamEvents(month)) {
        return spark.sql(
            "SELECT explode(array(%s, %s)) AS n"
                .formatted(workspace.sqlScalar("SELECT count(*) FROM events"), streamed.count()));
      }
    }
  }

  /** Has no key, so that only the stream itself keeps rows from coming twice. */
  static Dataset<Row> stream(SparkSession spark, LocalDate from, LocalDate to) {
    // Settings stand in for the writer's options(), whose signature differs between the Sparks.
    Map<String, String> settings =
        Map.of(
            "spark.datasource.mixpanel.table", "streamed",
            "spark.datasource.mixpanel.key", "none",
            "spark.sql.streaming.checkpointLocation", "checkpoints");
    settings.forEach(spark.conf()::set);
    try {
      spark
          .readStream()
          .format("mixpanel")
          .options(
              Map.of(
                  "from_date",
                  from.toString(),
                  "to_date",
                  to.toString(),
                  "max_days_per_trigger",
                  "11",
                  "chunk_days",
                  "6"))
          .load()
          .writeStream()
          .format("duckdb")
          .queryName("events")
          .trigger(Trigger.AvailableNow())
          .start(FILE)
          .awaitTermination();
    } catch (StreamingQueryException e) {
      throw new IllegalStateException(e);
    } finally {
      settings.keySet().forEach(spark.conf()::unset);
    }
    return SourceChecks.comparable(
        spark.read().format("duckdb").option("table", "streamed").load(FILE));
  }

  static Dataset<Row> large(SparkSession spark, Dataset<Row> events) {
    events
        .write()
        .format("duckdb")
        .option("table", "events")
        .option("key", "none")
        .mode("overwrite")
        .save(FILE);
    return spark
        .read()
        .format("duckdb")
        .option(
            "query",
            "SELECT count(*) AS events, sum(strlen(properties)) AS propertyBytes FROM events")
        .load(FILE);
  }

  private static String save(String export) {
    try {
      Path file = Files.createTempFile(Path.of("").toAbsolutePath(), "export", ".jsonl");
      return Files.writeString(file, export).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
