package io.github.sparkmixpanel.spark.write.mixpanel;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.client.caller.Caller;
import io.github.sparkmixpanel.client.caller.PacingSlot;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.ingest.BatchSender;
import io.github.sparkmixpanel.client.ingest.ByteQuota;
import io.github.sparkmixpanel.client.ingest.EventRecords;
import io.github.sparkmixpanel.client.ingest.Rejection;
import io.github.sparkmixpanel.client.ingest.Uploader;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.spark.compat.TaskMetrics;
import io.github.sparkmixpanel.spark.scan.FinalFailures;
import io.github.sparkmixpanel.spark.session.Callers;
import io.github.sparkmixpanel.support.json.Json;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * Runs an upload inside a Spark task: deals with its refused rows, and aborts it if the task is
 * killed.
 */
final class MixpanelDataWriter implements DataWriter<InternalRow> {
  private final TaskContext task = TaskContext.get();
  private final Caller caller = Callers.inSlot(PacingSlot.ONLY);
  private final WritePlan plan;
  private final ByteQuota quota;
  private final RejectedFolder.@Nullable Part rejected;
  private final Function<InternalRow, ObjectNode> converter;
  private final Uploader uploader;
  private final Future<?> watch;
  private @Nullable String firstRefusal;

  MixpanelDataWriter(
      WritePlan plan, ByteQuota quota, int requestsAtOnce, RejectedFolder.@Nullable Part rejected) {
    FinalFailures.rethrow(task);
    this.plan = plan;
    this.quota = quota;
    this.rejected = rejected;
    this.converter = plan.columns().newConverter();
    Connection connection = plan.connection();
    BatchSender sender =
        connection == null
            ? null
            : new BatchSender(new MixpanelClient(connection, caller), plan.format(), quota);
    this.uploader =
        new Uploader(
            new Uploader.Settings(plan.format(), sender, requestsAtOnce, rejected != null),
            caller.usage(),
            this::refuse);
    this.watch = caller.cancelWhen(task::isInterrupted);
  }

  @Override
  public void write(InternalRow row) {
    noting(() -> uploader.add(converter.apply(row)));
  }

  @Override
  public WriterCommitMessage commit() throws IOException {
    noting(uploader::finish);
    if (rejected != null) {
      rejected.publish();
    }
    TaskMetrics.update(task, WriteMetrics.byDescription(caller.usage()));
    return new TaskReport(
        caller.usage(), quota.spentHere(), firstRefusal, uploader.firstRecord().orElse(null));
  }

  /** The row that failed the job is kept too. */
  @Override
  public void abort() throws IOException {
    caller.cancel();
    if (rejected != null && firstRefusal != null && failsAtOnce()) {
      rejected.publish();
    } else if (rejected != null) {
      rejected.discard();
    }
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    return WriteMetrics.values(caller.usage());
  }

  @Override
  public void close() {
    watch.cancel(false);
    caller.cancel();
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

  private void refuse(Rejection rejection) {
    ObjectNode row = rejection.row();
    if (plan.format() instanceof EventRecords && row.hasNonNull(EventRecords.TIME)) {
      row.put(
          EventRecords.TIME,
          Instant.ofEpochMilli(row.get(EventRecords.TIME).longValue()).toString());
    }
    if (rejected != null) {
      try {
        rejected.add(
            Json.object()
                .put("reason", rejection.reason())
                .put("refused_by", rejection.isMixpanels() ? "mixpanel" : "connector")
                .set("row", row));
      } catch (IOException e) {
        throw new StorageException(
            "Cannot write to rejected_path " + plan.rejectedFolder() + ": " + e.getMessage(), e);
      }
    }
    if (firstRefusal == null) {
      String which =
          plan.format().keyColumns().stream()
              .filter(row::hasNonNull)
              .map(name -> name + " " + Option.quote(row.get(name).asString("")))
              .collect(joining(", "));
      firstRefusal = rejection.reason() + (which.isEmpty() ? "" : " (" + which + ")");
    }
    if (failsAtOnce()) {
      throw new DataException(
          "%s refused a row: %s. %s Mend the row, or set rejected_rows = skip and rejected_path."
              .formatted(
                  rejection.isMixpanels() ? "Mixpanel" : "The connector",
                  firstRefusal,
                  plan.aftermath()));
    }
  }

  /** A dry run checks every row first. */
  private boolean failsAtOnce() {
    return !plan.skipsRejected() && !plan.isDryRun();
  }
}
