package io.github.sparkmixpanel.examples;

import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;

/**
 * Brings a DuckDB table up to date and ends. Each run adds what came since the last, late or not.
 */
public final class Nightly {
  private Nightly() {}

  /** Takes the first day, which only the first run uses, the database and the checkpoint folder. */
  public static void main(String[] args) throws StreamingQueryException, TimeoutException {
    Usage.require(args, "FROM_DATE", "DATABASE_FILE", "CHECKPOINT_FOLDER");
    SparkSession spark = SparkSession.builder().appName("Mixpanel nightly").getOrCreate();

    spark
        .readStream()
        .format("mixpanel")
        .option("from_date", args[0])
        .load()
        .writeStream()
        .format("duckdb")
        .option("path", args[1])
        .option("table", "events")
        .option("checkpointLocation", args[2])
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();
  }
}
