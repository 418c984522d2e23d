package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.ingest.ByteQuota;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.spark.session.TaskWarnings;
import io.github.sparkmixpanel.support.Lists;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.write.BatchWrite;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.PhysicalWriteInfo;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.apache.spark.sql.types.StructType;

/**
 * Sends staged records, as a write in Spark's UI. Mixpanel has no transaction, so a commit only
 * sums up.
 */
final class MixpanelWrite implements Write, BatchWrite {
  /** What this driver has lately sent to each project, in all its writes. */
  private static final Map<String, ByteQuota> QUOTAS = new ConcurrentHashMap<>();

  private final WritePlan plan;
  private final String id;
  private List<TaskReport> reports = List.of();

  MixpanelWrite(WritePlan plan, String id) {
    this.plan = plan;
    this.id = id;
  }

  /** Returns a table to which {@link StagedRecord}s can be appended. */
  Table asTable() {
    return new Target();
  }

  List<TaskReport> reports() {
    return reports;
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
    return new MixpanelWriterFactory(
        plan, id, info.numPartitions(), quota().spent(), TaskWarnings.ofNewJob());
  }

  @Override
  public void commit(WriterCommitMessage[] messages) {
    reports = Lists.only(TaskReport.class, Arrays.asList(messages));
    reports.forEach(report -> report.spent().forEach(quota()::add));
  }

  @Override
  public void abort(WriterCommitMessage[] messages) {
    if (!plan.isDryRun()) {
      RequestContexts.onDriver()
          .warn("The write of " + description() + " did not finish. " + plan.format().aftermath());
    }
  }

  private ByteQuota quota() {
    Connection connection = plan.connection();
    return QUOTAS.computeIfAbsent(
        plan.project() + (connection == null ? "" : connection.url(ApiFamily.INGEST)),
        any -> new ByteQuota(ByteQuota.PER_MINUTE));
  }

  private final class Target implements SupportsWrite, WriteBuilder {
    @Override
    public String name() {
      return "mixpanel";
    }

    @Override
    @SuppressWarnings("deprecation") // Still abstract in Spark 3.5.
    public StructType schema() {
      return StagedRecord.SCHEMA;
    }

    @Override
    public Set<TableCapability> capabilities() {
      return Set.of(TableCapability.BATCH_WRITE, TableCapability.ACCEPT_ANY_SCHEMA);
    }

    @Override
    public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
      return this;
    }

    @Override
    public Write build() {
      return MixpanelWrite.this;
    }
  }
}
