package io.github.sparkmixpanel.spark.compat;

import java.util.Map;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.execution.metric.SQLMetric;

/**
 * Sets a task's metrics directly. Spark asks a writer for them before its commit, and never after.
 */
public final class TaskMetrics {
  private TaskMetrics() {}

  /**
   * Takes the values by description. If this Spark hides its metrics, they lack the last requests.
   */
  public static void update(TaskContext task, Map<String, Long> values) {
    try {
      // The return type differs between Scala 2.12 and 2.13.
      Object all =
          task.taskMetrics().getClass().getMethod("accumulators").invoke(task.taskMetrics());
      for (Object each :
          ScalaCollections.toJava((scala.collection.Iterable<?>) all, Object.class)) {
        Long value =
            each instanceof SQLMetric metric && metric.name().isDefined()
                ? values.get(metric.name().get())
                : null;
        if (value != null) {
          ((SQLMetric) each).set(value.longValue());
        }
      }
    } catch (ReflectiveOperationException | LinkageError missing) {
      // The log has the exact figures.
    }
  }
}
