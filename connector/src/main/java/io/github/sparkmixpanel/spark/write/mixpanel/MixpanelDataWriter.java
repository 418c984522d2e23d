package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.context.PacingSlot;
import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.ingest.BatchSender;
import io.github.sparkmixpanel.client.ingest.ByteQuota;
import io.github.sparkmixpanel.client.ingest.EncodedRow;
import io.github.sparkmixpanel.client.ingest.Rejection;
import io.github.sparkmixpanel.client.ingest.Uploader;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.spark.compat.TaskMetrics;
import io.github.sparkmixpanel.spark.scan.FinalFailures;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.spark.session.TaskWarnings;
import io.github.sparkmixpanel.support.json.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Future;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.util.RawValue;

/**
 * Runs an upload inside a Spark task: deals with its refused rows, and aborts it if the task is
 * killed.
 */
final class MixpanelDataWriter implements DataWriter<InternalRow> {
  private final TaskContext task = TaskContext.get();
  private final RequestContext context;
  private final WritePlan plan;
  private final ByteQuota quota;
  private final RejectedFolder.@Nullable Part rejected;
  private final Uploader uploader;
  private final Future<?> watch;
  private @Nullable String firstRefusal;
  private @Nullable String firstRecord;

  MixpanelDataWriter(
      WritePlan plan,
      ByteQuota quota,
      int requestsAtOnce,
      RejectedFolder.@Nullable Part rejected,
      TaskWarnings warnings) {
    FinalFailures.rethrow(task);
    this.context = RequestContexts.inSlot(PacingSlot.ONLY, warnings::add);
    this.plan = plan;
    this.quota = quota;
    this.rejected = rejected;
    Connection connection = plan.connection();
    BatchSender sender =
        connection == null
            ? null
            : new BatchSender(new MixpanelClient(connection, context), plan.format(), quota);
    this.uploader =
        new Uploader(
            new Uploader.Settings(sender, requestsAtOnce, !plan.skipsRejected()),
            context.usage(),
            this::refuse);
    this.watch = context.cancelWhen(task::isInterrupted);
  }

  @Override
  public void write(InternalRow row) {
    noting(() -> take(StagedRecord.from(row)));
  }

  @Override
  public WriterCommitMessage commit() throws IOException {
    noting(uploader::finish);
    if (rejected != null) {
      rejected.publish();
    }
    TaskMetrics.update(task, WriteMetrics.byDescription(context.usage()));
    return new TaskReport(context.usage(), quota.spentHere(), firstRefusal, firstRecord);
  }

  /** What Mixpanel has refused is kept, unless a retry of the task will find it again. */
  @Override
  public void abort() throws IOException {
    context.cancel();
    if (rejected != null && firstRefusal != null && !plan.skipsRejected()) {
      rejected.publish();
    } else if (rejected != null) {
      rejected.discard();
    }
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    return WriteMetrics.values(context.usage());
  }

  @Override
  public void close() {
    watch.cancel(false);
    context.cancel();
    uploader.close();
  }

  private void noting(Runnable step) {
    try {
      step.run();
    } catch (MixpanelException failure) {
      FinalFailures.note(task, failure);
      throw failure;
    }
  }

  private void take(StagedRecord staged) {
    staged.addCountsTo(context.usage());
    EncodedRow encoded = staged.encoded();
    if (staged.fault() != null) {
      refuse(new Rejection(staged.row(), staged.fault(), /* isMixpanels= */ false));
    } else if (encoded == null) {
      context.usage().add(Counter.EMPTY_ROWS, 1);
    } else {
      byte[] record = encoded.record().array();
      if (plan.isDryRun() && firstRecord == null) {
        firstRecord = new String(record, StandardCharsets.UTF_8);
      }
      uploader.add(plan.format().signed(record), staged.row());
    }
  }

  private void refuse(Rejection rejection) {
    context.usage().add(Counter.ROWS_REFUSED, 1);
    if (firstRefusal == null) {
      String which = Rejection.describe(rejection.row(), plan.format());
      firstRefusal = rejection.reason() + (which.isEmpty() ? "" : " (" + which + ")");
    }
    if (rejected != null) {
      keep(rejection, rejected);
    } else if (rejection.isMixpanels() && !plan.skipsRejected()) {
      // Failing kills the other tasks. With rejected_path that would lose their replies, so the
      // driver fails.
      throw new DataException(WriteSummary.ofStop(firstRefusal, "", plan));
    }
  }

  private void keep(Rejection rejection, RejectedFolder.Part file) {
    try {
      file.add(
          Json.object()
              .put("reason", rejection.reason())
              .put("refused_by", rejection.isMixpanels() ? "mixpanel" : "connector")
              .putRawValue("row", new RawValue(rejection.row())));
    } catch (IOException e) {
      throw new StorageException(
          "Cannot write to rejected_path " + plan.rejectedFolder() + ": " + e.getMessage(), e);
    }
  }
}
