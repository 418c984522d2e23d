package io.github.sparkmixpanel.it.job;

import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.jspecify.annotations.Nullable;

/**
 * Ends an executor that holds staged rows, when the driver has collected some of them but not all.
 * A plugin runs inside the task, where a listener on the driver would race with it.
 */
public final class DeathInTransport implements SparkPlugin {
  private static final int DOWNLOAD_STAGE = 0;

  /** Each job takes two stage ids: the manifest is stage 1, and the first collection stage 3. */
  private static final int SECOND_COLLECTION_STAGE = 5;

  @Override
  public @Nullable DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      private volatile boolean hasDownloaded;

      @Override
      public void onTaskStart() {
        int stage = TaskContext.get().stageId();
        if (stage == DOWNLOAD_STAGE) {
          hasDownloaded = true;
        } else if (hasDownloaded && stage >= SECOND_COLLECTION_STAGE) {
          ExecutorDeath.WHILE_THE_DRIVER_COLLECTS.happenOnce();
        }
      }
    };
  }
}
