package io.github.sparkmixpanel.examples;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.countDistinct;
import static org.apache.spark.sql.functions.sum;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Joins purchases to profiles, to add up revenue by the city in which each buyer lives now. */
public final class RevenueByCity {
  private RevenueByCity() {}

  /** Takes the first and the last day. */
  public static void main(String[] args) {
    Usage.require(args, "FROM_DATE", "TO_DATE");
    SparkSession spark = SparkSession.builder().appName("Mixpanel revenue by city").getOrCreate();
    between(spark, args[0], args[1]).orderBy(col("revenue").desc()).show();
  }

  /** Returns {@code city}, {@code buyers} and {@code revenue}. Without a profile, no city. */
  public static Dataset<Row> between(SparkSession spark, String from, String to) {
    Dataset<Row> purchases =
        spark
            .read()
            .format("mixpanel")
            .option("from_date", from)
            .option("to_date", to)
            .option("events", "Purchase")
            .option("columns", "amount DECIMAL(12, 2)")
            .load()
            .dropDuplicates("event_id");
    // Mixpanel is asked for only the one property that is selected.
    Dataset<Row> homes =
        spark
            .read()
            .format("mixpanel")
            .option("columns", "`$city` STRING")
            .load("profiles")
            .selectExpr("distinct_id", "`$city` AS city");

    return purchases
        .join(homes, "distinct_id", "left")
        .groupBy("city")
        .agg(countDistinct("distinct_id").as("buyers"), sum("amount").as("revenue"));
  }
}
