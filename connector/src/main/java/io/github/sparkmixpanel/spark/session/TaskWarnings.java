package io.github.sparkmixpanel.spark.session;

import io.github.sparkmixpanel.support.Warnings;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.AccumulatorV2;
import org.jspecify.annotations.Nullable;

/**
 * Brings the warnings of a job's tasks to the driver, where users look. Each process logs a message
 * once, however many tasks give it.
 */
public final class TaskWarnings extends AccumulatorV2<String, Set<String>> {
  private static final long serialVersionUID = 1;

  /** Any more stay in the executors' logs. */
  private static final int MAX_CARRIED = 100;

  private final UUID job;
  private final LinkedHashSet<String> messages = new LinkedHashSet<>();

  /** Only the driver's own has one. */
  private final transient @Nullable Consumer<String> collector;

  private TaskWarnings(UUID job, @Nullable Consumer<String> collector) {
    this.job = job;
    this.collector = collector;
  }

  /** Call it on the driver, and send the result with the tasks. */
  public static TaskWarnings ofNewJob() {
    TaskWarnings warnings = new TaskWarnings(UUID.randomUUID(), Warnings.collector());
    SparkSession.active().sparkContext().register(warnings);
    return warnings;
  }

  @Override
  public synchronized void add(String message) {
    if (Warnings.isFirst(List.of(job, message))) {
      RequestContexts.log(message);
    }
    if (messages.size() < MAX_CARRIED && messages.add(message) && collector != null) {
      collector.accept(message);
    }
  }

  @Override
  public void merge(AccumulatorV2<String, Set<String>> ofTask) {
    ofTask.value().forEach(this::add);
  }

  @Override
  public TaskWarnings copy() {
    TaskWarnings copy = new TaskWarnings(job, null);
    copy.messages.addAll(value());
    return copy;
  }

  @Override
  public synchronized void reset() {
    messages.clear();
  }

  @Override
  public synchronized boolean isZero() {
    return messages.isEmpty();
  }

  @Override
  public synchronized Set<String> value() {
    return new LinkedHashSet<>(messages);
  }
}
