package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.caller.UsageCounters;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.ingest.ByteQuota;
import io.github.sparkmixpanel.spark.session.Callers;
import io.github.sparkmixpanel.support.Lists;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.write.BatchWrite;
import org.apache.spark.sql.connector.write.PhysicalWriteInfo;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.apache.spark.sql.connector.write.streaming.StreamingWrite;

/**
 * One batch or micro-batch, on the driver. Mixpanel has no transaction, so a commit only sums up.
 */
class MixpanelWrite implements Write, BatchWrite, StreamingWrite {
  /** What this driver has lately sent to each project, in all its writes. */
  private static final Map<String, ByteQuota> QUOTAS = new ConcurrentHashMap<>();

  private final WritePlan plan;
  private final String queryId;
  private final Consumer<UsageCounters> onCommit;

  MixpanelWrite(WritePlan plan, String queryId, Consumer<UsageCounters> onCommit) {
    this.plan = plan;
    this.queryId = queryId;
    this.onCommit = onCommit;
  }

  @Override
  public String description() {
    return (plan.isDryRun() ? "Dry run of " : "")
        + plan.format().noun()
        + " to Mixpanel "
        + plan.destination();
  }

  @Override
  public String toString() {
    return description();
  }

  @Override
  public BatchWrite toBatch() {
    return this;
  }

  @Override
  public StreamingWrite toStreaming() {
    return this;
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return WriteMetrics.supported();
  }

  /**
   * A task's commit sends its last rows. With the coordinator, a failure there could not be
   * retried.
   */
  @Override
  public boolean useCommitCoordinator() {
    return false;
  }

  @Override
  public MixpanelWriterFactory createBatchWriterFactory(PhysicalWriteInfo info) {
    Connection connection = plan.connection();
    if (connection != null) {
      connection.access().credential().current(); // Only the driver can renew a saved login.
    }
    return new MixpanelWriterFactory(plan, queryId, info.numPartitions(), quota().spent());
  }

  @Override
  public MixpanelWriterFactory createStreamingWriterFactory(PhysicalWriteInfo info) {
    return createBatchWriterFactory(info);
  }

  @Override
  public void commit(WriterCommitMessage[] messages) {
    List<TaskReport> reports = Lists.only(TaskReport.class, Arrays.asList(messages));
    reports.forEach(report -> report.spent().forEach(quota()::add));
    WriteSummary summary = WriteSummary.of(plan, reports);
    summary.warnings().forEach(Callers.onDriver()::warn);
    summary.failDryRunIfRefused();
    onCommit.accept(summary.total());
  }

  @Override
  public void commit(long epoch, WriterCommitMessage[] messages) {
    commit(messages);
  }

  @Override
  public void abort(WriterCommitMessage[] messages) {
    if (!plan.isDryRun()) {
      Callers.onDriver()
          .warn("The write of " + description() + " did not finish. " + plan.aftermath());
    }
  }

  @Override
  public void abort(long epoch, WriterCommitMessage[] messages) {
    abort(messages);
  }

  private ByteQuota quota() {
    Connection connection = plan.connection();
    return QUOTAS.computeIfAbsent(
        plan.destination() + (connection == null ? "" : connection.url(ApiFamily.INGEST)),
        any -> new ByteQuota(ByteQuota.PER_MINUTE));
  }
}
