package io.github.sparkmixpanel.spark.scan;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.error.MixpanelException;
import java.util.concurrent.Future;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.jspecify.annotations.Nullable;

/**
 * Runs a row source inside a Spark task: reports its usage, and aborts it if the task is killed.
 */
final class MixpanelPartitionReader implements PartitionReader<InternalRow> {

  private final TaskContext task = TaskContext.get();
  private final RequestContext context;
  private final RowSource rows;
  private final Future<?> watch;
  private @Nullable InternalRow current;
  private boolean closed;

  MixpanelPartitionReader(MixpanelInputPartition partition, RequestContext context) {
    FinalFailures.rethrow(task);
    this.context = context;
    rows = partition.open(context);
    // Spark only sets a flag on a killed task, which a thread blocked on a socket would never see.
    watch = context.cancelWhen(task::isInterrupted);
  }

  @Override
  public boolean next() {
    try {
      current = rows.next();
      return current != null;
    } catch (MixpanelException failure) {
      FinalFailures.note(task, failure);
      throw failure;
    }
  }

  @Override
  public InternalRow get() {
    return requireNonNull(current);
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    return Metrics.values(context.usage());
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      watch.cancel(false);
      context.cancel();
      rows.close();
    }
  }
}
