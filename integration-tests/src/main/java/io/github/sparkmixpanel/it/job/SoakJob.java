package io.github.sparkmixpanel.it.job;

import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Writes events into DuckDB while an executor dies. All options come from the Spark settings. */
public final class SoakJob {
  public static final String TABLE = "events";

  private static final int ROWS_BEFORE_DEATH = 150;

  private SoakJob() {}

  /** Takes the database file, and the partition in the middle of which an executor dies. */
  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    try {
      spark
          .read()
          .format("mixpanel")
          .load()
          .filter(dyingIn(Integer.parseInt(args[1]), ROWS_BEFORE_DEATH))
          .write()
          .format("duckdb")
          .option("table", TABLE)
          // A key would hide a repeated row.
          .option("key", "none")
          .save(args[0]);
    } finally {
      spark.stop();
    }
  }

  static FilterFunction<Row> dyingIn(int partition, int rowsBefore) {
    AtomicInteger rows = new AtomicInteger();
    return row -> {
      if (TaskContext.getPartitionId() == partition && rows.incrementAndGet() == rowsBefore) {
        ExecutorDeath.WHILE_DOWNLOADING.happenOnce();
      }
      return true;
    };
  }
}
