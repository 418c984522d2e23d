package io.github.sparkmixpanel.it.job;

import java.time.LocalDate;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;

/** The check of writes to the sandbox. */
final class WriteChecks {
  private static final String PROJECT_ID = "1234567";
  private static final String PROJECT_TOKEN = "sandbox-project-token";

  private WriteChecks() {}

  /** Writes each resource, and events also as a stream. Returns the reasons of the refused rows. */
  static Dataset<Row> everyKind(SparkSession spark, LocalDate day) {
    String home = System.getProperty("user.home");
    String json = "'{\"n\":12345678901234567890.5}'";
    Dataset<Row> events =
        spark.sql(
            "SELECT 'Written' AS event_name, TIMESTAMP '%s' AS event_time, if(id = 0, 'null', string(id)) AS distinct_id, %s AS properties FROM range(3)"
                .formatted(
                    day, spark.version().startsWith("3.") ? json : "parse_json(" + json + ")"));
    Map<String, String> project = Map.of("project_id", PROJECT_ID);
    events
        .write()
        .format("mixpanel")
        .options(project)
        .option("rejected_rows", "skip")
        .option("rejected_path", home + "/rejected")
        .mode("append")
        .save();
    spark
        .sql("SELECT 'acme' AS group_id, 9 AS seats")
        .write()
        .format("mixpanel")
        .options(project)
        .option("project_token", PROJECT_TOKEN)
        .option("group_key", "company")
        .mode("append")
        .save("profiles");
    spark
        .sql("SELECT 'a1' AS sku, 'Hat' AS title")
        .write()
        .format("mixpanel")
        .options(project)
        .option("lookup_table", "Products")
        .mode("overwrite")
        .save("lookup_tables");

    events
        .where("distinct_id = '1'")
        .selectExpr("'Streamed' AS event_name", "event_time", "distinct_id")
        .write()
        .parquet(home + "/to-stream");
    DataStreamWriter<Row> stream =
        spark
            .readStream()
            .schema("event_name STRING, event_time TIMESTAMP, distinct_id STRING")
            .parquet(home + "/to-stream")
            .writeStream()
            .format("mixpanel")
            .trigger(Trigger.AvailableNow());
    try {
      // Spark 4 changed what this returns, and this jar runs on both.
      DataStreamWriter.class
          .getMethod("options", Map.class)
          .invoke(
              stream,
              Map.of(
                  "project_id",
                  PROJECT_ID,
                  "project_token",
                  PROJECT_TOKEN,
                  "checkpointLocation",
                  home + "/streamed"));
      stream.start().awaitTermination();
    } catch (ReflectiveOperationException | TimeoutException | StreamingQueryException e) {
      throw new IllegalStateException(e);
    }
    return spark.read().json(home + "/rejected").selectExpr("reason AS id");
  }
}
