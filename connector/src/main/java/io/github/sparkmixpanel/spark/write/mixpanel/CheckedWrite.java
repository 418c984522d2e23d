package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.spark.compat.DiskRows;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import io.github.sparkmixpanel.support.JobFailures;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * One batch or micro-batch: computes its rows once, checks them all, and only then sends.
 *
 * @param id names its files of refused rows, so that a replay replaces them
 * @param isOfStream whether to go on where failing would stop a stream for good
 */
record CheckedWrite(WritePlan plan, String id, boolean isOfStream) {
  /** So few rows may all be bad by chance. */
  private static final int FEW_ROWS = 10;

  WriteResult run(Dataset<Row> frame, SourceRows source) {
    try (DiskRows staged = JobFailures.unwrapping(() -> StagedRecord.stage(frame, source, plan))) {
      return JobFailures.unwrapping(() -> checkAndSend(staged.frame()));
    } catch (Exception failure) { // Scala throws the checked SparkException undeclared.
      if (DiskRows.wereLost(failure)) {
        throw new TransferException(
            "The checked rows were lost with the executors that held them. Write again. "
                + plan.format().aftermath(),
            failure);
      }
      throw failure;
    }
  }

  private WriteResult checkAndSend(Dataset<Row> staged) {
    Findings findings = Findings.in(staged, plan.format());
    boolean hasFaults = findings.faults() > 0 && !plan.skipsRejected();
    Optional<String> conflict = findings.conflict().filter(any -> !isOfStream);
    if (hasFaults || conflict.isPresent()) {
      // A pass that sends nothing words the faults, and fills rejected_path.
      Optional<String> faults =
          hasFaults ? Optional.of(send(staged, plan.asDryRun()).ofFaults()) : Optional.empty();
      throw new DataException(
          Stream.concat(faults.stream(), conflict.stream())
              .collect(
                  Collectors.joining(
                      " ", "The rows did not pass the check, so nothing was sent. ", "")));
    }

    WriteSummary summary = send(staged, plan);
    if (plan.isDryRun()) {
      // Only for the log: a caller gets these counts in its result.
      RequestContexts.log(summary.ofDryRun());
    }
    summary.warnings(findings).forEach(RequestContexts.onDriver()::warn);
    long refused = summary.total().get(Counter.ROWS_REFUSED);
    if (refused > 0 && !plan.skipsRejected()) {
      throw new DataException(summary.ofStop());
    }
    boolean acceptedNone = refused > 0 && summary.total().get(Counter.ROWS_SENT) == 0;
    if (acceptedNone
        && !isOfStream
        && refused + summary.total().get(Counter.EMPTY_ROWS) > FEW_ROWS) {
      throw new DataException(
          "No row at all was accepted. " + summary.ofRefusals() + " Mend the rows.");
    }
    return new WriteResult(summary.total(), summary.firstRecord());
  }

  /** The tasks share the workers, so all of them must be able to run at once. */
  private WriteSummary send(Dataset<Row> staged, WritePlan how) {
    int tasks = Math.min(how.maxWorkers(), SparkSettings.leastTaskSlots(staged.sparkSession()));
    MixpanelWrite write = new MixpanelWrite(how, id);
    PlannedBatchProvider.append(staged.coalesce(tasks), write.asTable());
    return WriteSummary.of(how, write.reports());
  }
}
