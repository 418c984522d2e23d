package io.github.sparkmixpanel.it.job;

import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The checks of reports that Spark computes. */
public final class ComputedChecks {
  public static final int BOT_EVENTS = 5_000_000;

  private ComputedChecks() {}

  /**
   * Takes each way through the job: cells, a flow's second pass, detail rows, a join and the
   * export.
   */
  static Dataset<Row> everyKind(SparkSession spark, DataFrameReader month) {
    String json = "to_json(named_struct('size', id % 2))";
    spark
        .range(0, 600, 1, 4)
        .selectExpr(
            "if(id < 400, 'A', 'B') AS event_name",
            "timestamp_seconds(1741000000 + 10 * id) AS event_time",
            "concat('u', id % 400) AS distinct_id",
            (spark.version().startsWith("3.") ? json : "parse_json(" + json + ")")
                + " AS properties")
        .createOrReplaceTempView("made_up");
    spark
        .sql("SELECT 'u1' AS distinct_id, 'u0' AS resolved_distinct_id")
        .createOrReplaceTempView("mappings");
    return Stream.of(
            total(
                "funnel",
                read(spark, "made_up")
                    .option("steps", "A,B")
                    .option("group_by", "size")
                    .load("funnel")
                    .where("size = '1'"),
                "count"),
            total(
                "detail",
                read(spark, "made_up")
                    .option("steps", "A,B")
                    .option("detail", "users")
                    .load("funnel"),
                "furthest_step"),
            total(
                "flow",
                read(spark, "made_up").option("event", "A").load("flow").where("event = 'B'"),
                "count"),
            total(
                "merged",
                read(spark, "made_up")
                    .option("events", "A")
                    .option("math", "unique")
                    .option("identities_source", "mappings")
                    .load("insights"),
                "count"),
            total(
                "export",
                month.option("engine", "spark").option("events", "Purchase").load("insights"),
                "count"))
        .reduce(Dataset::union)
        .orElseThrow();
  }

  /** One user sends A and B in turn, three seconds apart. */
  static Dataset<Row> bot(SparkSession spark) {
    spark
        .range(0, BOT_EVENTS, 1, 4)
        .selectExpr(
            "if(id % 2 = 0, 'A', 'B') AS event_name",
            "timestamp_seconds(1741000000 + 3 * id) AS event_time",
            "'bot' AS distinct_id",
            "string(id) AS insert_id")
        .createOrReplaceTempView("bot");
    return total(
        "attempts",
        read(spark, "bot")
            .option("steps", "A,B")
            .option("math", "conversion_rate_total")
            .option("exclusions", "X")
            .option("detail", "users")
            .load("funnel"),
        "furthest_step");
  }

  private static DataFrameReader read(SparkSession spark, String source) {
    return spark
        .read()
        .format("mixpanel")
        .option("source", source)
        .option("from_date", "2025-03-01")
        .option("to_date", "2025-09-30");
  }

  private static Dataset<Row> total(String name, Dataset<Row> report, String column) {
    return report.selectExpr("concat('%s ', bigint(sum(%s))) AS id".formatted(name, column));
  }
}
