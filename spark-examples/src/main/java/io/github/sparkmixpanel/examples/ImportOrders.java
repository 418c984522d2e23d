package io.github.sparkmixpanel.examples;

import org.apache.spark.sql.SparkSession;

/**
 * Imports a Parquet table of orders as events. Each order's id is its insert id, so a rerun adds
 * nothing that counts.
 */
public final class ImportOrders {
  private ImportOrders() {}

  /** Takes the project, and a folder with the columns order_id, customer_id, paid_at and amount. */
  public static void main(String[] args) {
    Usage.require(args, "PROJECT_ID", "ORDERS_FOLDER");
    SparkSession spark = SparkSession.builder().appName("Mixpanel import").getOrCreate();
    spark
        .read()
        .parquet(args[1])
        .selectExpr(
            "'Order Paid' AS event_name",
            "paid_at AS event_time",
            "customer_id AS distinct_id",
            "order_id AS insert_id",
            "amount")
        .write()
        .format("mixpanel")
        .option("project_id", args[0])
        .mode("append")
        .save();
  }
}
