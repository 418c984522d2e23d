package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.client.http.PacingSlot;
import io.github.sparkmixpanel.spark.compat.SparkProcess;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;

/**
 * Shares a scan's request starts among the processes of a cluster.
 *
 * @param byPartition whether each partition can have a slot to itself; if not, each executor has
 */
public record PacingSlots(int count, boolean byPartition) implements Serializable {
  /** For requests whose starts need no spacing. */
  public static final PacingSlots NONE = new PacingSlots(1, true);

  /** Call this on the driver. */
  public static PacingSlots forPartitions(int partitions, SparkSession spark) {
    int executors = SparkSettings.executors(spark);
    return new PacingSlots(Math.max(1, Math.min(partitions, executors)), partitions <= executors);
  }

  /** For so many one-partition jobs at once, where only executors can be told apart. */
  public static PacingSlots forJobs(int jobs, SparkSession spark) {
    return new PacingSlots(forPartitions(jobs, spark).count, false);
  }

  /** Call this in a task. */
  PacingSlot current() {
    if (count == 1) {
      return PacingSlot.ONLY;
    }
    String executor = SparkProcess.executorId();
    int number =
        byPartition || !isNumber(executor)
            ? TaskContext.getPartitionId()
            : place(executor, SparkProcess.liveExecutors());
    return new PacingSlot(number % count, count);
  }

  /** A lost executor's successor has a new id, so ids alone could put two in one slot for good. */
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
