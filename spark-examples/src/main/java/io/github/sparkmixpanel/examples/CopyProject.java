package io.github.sparkmixpanel.examples;

import java.util.Map;
import org.apache.spark.sql.SparkSession;

/**
 * Copies the events of the session's project into another, which may be in another region. A rerun
 * adds nothing that counts.
 */
public final class CopyProject {
  private CopyProject() {}

  /**
   * Takes the first day, the last day, the saved target to write to, and a folder for refused rows.
   */
  public static void main(String[] args) {
    Usage.require(args, "FROM_DATE", "TO_DATE", "TARGET", "REJECTED_FOLDER");
    SparkSession spark = SparkSession.builder().appName("Mixpanel copy").getOrCreate();
    copy(spark, args[0], args[1], Map.of("target", args[2], "rejected_path", args[3]));
  }

  /** The options of the write name the other project. */
  public static void copy(
      SparkSession spark, String from, String to, Map<String, String> destination) {
    spark
        .read()
        .format("mixpanel")
        .option("from_date", from)
        .option("to_date", to)
        .load()
        .write()
        .format("mixpanel")
        .options(destination)
        .option("rejected_rows", "skip")
        .mode("append")
        .save();
  }
}
