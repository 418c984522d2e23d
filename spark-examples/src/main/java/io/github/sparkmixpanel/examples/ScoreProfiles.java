package io.github.sparkmixpanel.examples;

import static java.util.Objects.requireNonNull;

import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * Sets on each buyer's profile what they have spent. MP_PROJECT_TOKEN holds the project's token.
 */
public final class ScoreProfiles {
  private ScoreProfiles() {}

  /** Takes the project, the first day and the last day. */
  public static void main(String[] args) {
    Usage.require(args, "PROJECT_ID", "FROM_DATE", "TO_DATE");
    SparkSession spark = SparkSession.builder().appName("Mixpanel scores").getOrCreate();
    write(
        spark,
        args[0],
        requireNonNull(System.getenv("MP_PROJECT_TOKEN"), "Set MP_PROJECT_TOKEN."),
        args[1],
        args[2]);
  }

  public static void write(
      SparkSession spark, String project, String token, String from, String to) {
    spark
        .read()
        .format("mixpanel")
        .option("project_id", project)
        .option("from_date", from)
        .option("to_date", to)
        .option("events", "Purchase")
        .option("columns", "amount DECIMAL(18,2)")
        .load()
        .dropDuplicates(new String[] {"event_id"})
        .groupBy("distinct_id")
        .agg(functions.sum("amount").as("spent"))
        .write()
        .format("mixpanel")
        .option("project_id", project)
        .option("project_token", token)
        .mode("append")
        .save("profiles");
  }
}
