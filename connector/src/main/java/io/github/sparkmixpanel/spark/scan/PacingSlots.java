package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.client.context.PacingSlot;
import io.github.sparkmixpanel.spark.compat.SparkProcess;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;

/**
 * Gives each task or executor its own times to start requests, so that a cluster keeps to the rate
 * limit.
 *
 * @param byPartition true if each partition has its own time slot, false if each executor has
 */
public record PacingSlots(int count, boolean byPartition) implements Serializable {
  /** For requests whose starts need no spacing. */
  public static final PacingSlots NONE = new PacingSlots(1, true);

  /** Call this on the driver. */
  public static PacingSlots forPartitions(int partitions, SparkSession spark) {
    int executors = SparkSettings.executors(spark);
    return new PacingSlots(Math.max(1, Math.min(partitions, executors)), partitions <= executors);
  }

  /**
   * For this many one-partition jobs at once. All have partition 0, so the slots go by executor.
   */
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

  /**
   * An executor that replaces a lost one has a new id, so ids alone could put two in the same slot.
   */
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
