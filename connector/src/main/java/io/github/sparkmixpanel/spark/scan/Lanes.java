package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.api.Lane;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;

/**
 * Shares a scan's request starts among the processes of a cluster.
 *
 * @param byPartition whether each partition can have a lane to itself; if not, each executor has
 */
public record Lanes(int count, boolean byPartition) implements Serializable {
  /** For requests whose starts need no spacing. */
  public static final Lanes NONE = new Lanes(1, true);

  /** Call this on the driver. */
  public static Lanes forPartitions(int partitions, SparkSession spark) {
    int executors = SparkSettings.executors(spark);
    return new Lanes(Math.max(1, Math.min(partitions, executors)), partitions <= executors);
  }

  /** For so many one-partition jobs at once, where only executors can be told apart. */
  public static Lanes forJobs(int jobs, SparkSession spark) {
    return new Lanes(forPartitions(jobs, spark).count, false);
  }

  /** Call this in a task. */
  Lane current() {
    if (count == 1) {
      return Lane.ONLY;
    }
    String executor = SparkEnv.get().executorId();
    int number =
        byPartition || !isNumber(executor)
            ? TaskContext.getPartitionId()
            : place(executor, LiveExecutors.ids());
    return new Lane(number % count, count);
  }

  /** A lost executor's successor has a new id, so ids alone could put two in one lane for good. */
  static int place(String executor, List<String> live) {
    int id = Integer.parseInt(executor);
    return live.contains(executor)
        ? (int)
            live.stream().filter(other -> isNumber(other) && Integer.parseInt(other) < id).count()
        : id;
  }

  private static boolean isNumber(String executor) {
    return executor.matches("\\d{1,9}");
  }
}
