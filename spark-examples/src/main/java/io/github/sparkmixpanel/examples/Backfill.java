package io.github.sparkmixpanel.examples;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.to_date;

import org.apache.spark.sql.SparkSession;

/**
 * Copies a range of days to Parquet, with a folder for each UTC day. A rerun replaces only the days
 * that it reads, and takes those that are already downloaded from the cache.
 */
public final class Backfill {
  private Backfill() {}

  /** Takes the first day, the last day, the output folder and the cache folder. */
  public static void main(String[] args) {
    Usage.require(args, "FROM_DATE", "TO_DATE", "OUTPUT_FOLDER", "CACHE_FOLDER");
    SparkSession spark = SparkSession.builder().appName("Mixpanel backfill").getOrCreate();
    // A folder must hold the same day as the export, or a rerun would replace it with a part.
    spark.conf().set("spark.sql.session.timeZone", "UTC");

    spark
        .read()
        .format("mixpanel")
        .option("from_date", args[0])
        .option("to_date", args[1])
        .option("cache_dir", args[3])
        .load()
        .withColumn("date", to_date(col("event_time")))
        .repartition(col("date"))
        // The export holds every copy of an event that was sent twice.
        .dropDuplicates(new String[] {"date", "event_id"})
        .write()
        .partitionBy("date")
        .option("partitionOverwriteMode", "DYNAMIC")
        .mode("overwrite")
        .parquet(args[2]);
  }
}
