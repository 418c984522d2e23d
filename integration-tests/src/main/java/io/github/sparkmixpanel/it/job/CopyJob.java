package io.github.sparkmixpanel.it.job;

import org.apache.spark.sql.SparkSession;

/** Copies the session's events to another address while an executor dies. */
public final class CopyJob {
  private CopyJob() {}

  /** Takes the address to write to, and after how many rows of its task an executor dies. */
  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    try {
      spark
          .read()
          .format("mixpanel")
          .load()
          .filter(SoakJob.dyingIn(0, Integer.parseInt(args[1])))
          .write()
          .format("mixpanel")
          .option("base_url", args[0])
          .option("project_id", spark.conf().get("spark.datasource.mixpanel.project_id"))
          .option("read_timeout", "3s")
          .mode("append")
          .save();
    } finally {
      spark.stop();
    }
  }
}
