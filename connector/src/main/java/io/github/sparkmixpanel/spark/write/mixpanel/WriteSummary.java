package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.caller.UsageCounters;
import io.github.sparkmixpanel.client.caller.UsageCounters.Counter;
import io.github.sparkmixpanel.error.DataException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the user must hear of a finished write. */
record WriteSummary(
    WritePlan plan,
    UsageCounters total,
    Optional<String> firstRefusal,
    Optional<String> firstRecord) {
  private static final int MAX_SHOWN_CHARS = 2000;

  static WriteSummary of(WritePlan plan, List<TaskReport> reports) {
    UsageCounters total = new UsageCounters();
    reports.forEach(report -> total.addAll(report.usage()));
    return new WriteSummary(
        plan,
        total,
        reports.stream().flatMap(report -> Stream.ofNullable(report.firstRefusal())).findFirst(),
        reports.stream().flatMap(report -> Stream.ofNullable(report.firstRecord())).findFirst());
  }

  List<String> warnings() {
    return Stream.of(
            Optional.of(plan).filter(WritePlan::isDryRun).map(any -> ofDryRun()),
            firstRefusal.filter(any -> plan.skipsRejected()).map(this::ofRefusals),
            counted(
                Counter.EMPTY_ROWS, "Rows with nothing to send, as all their values are null: %s."),
            counted(Counter.CUT_STRINGS, "Strings that Mixpanel cuts to 255 bytes: %s."),
            counted(
                Counter.FUTURE_EVENTS,
                "Events in the future: %s. Mixpanel moves each to its arrival, so a retry may count it twice."))
        .flatMap(Optional::stream)
        .toList();
  }

  void failDryRunIfRefused() {
    if (firstRefusal.isPresent() && !plan.skipsRejected()) {
      throw new DataException(
          ofRefusals(firstRefusal.get())
              + " "
              + plan.aftermath()
              + " Mend the rows, or set rejected_rows = skip.");
    }
  }

  private String ofDryRun() {
    return "Dry run of %s to %s. Rows to send: %s; bytes: %s; requests: %s.%s"
        .formatted(
            plan.format().noun(),
            plan.destination(),
            total.get(Counter.ROWS_SENT),
            total.get(Counter.BYTES_SENT),
            total.get(Counter.REQUESTS),
            firstRecord
                .map(
                    record ->
                        " The first: "
                            + (record.length() > MAX_SHOWN_CHARS
                                ? record.substring(0, MAX_SHOWN_CHARS) + "..."
                                : record))
                .orElse(""));
  }

  private String ofRefusals(String first) {
    return "Rows refused: %s. The first: %s. %s"
        .formatted(
            total.get(Counter.ROWS_REFUSED),
            first,
            plan.rejectedFolder() == null
                ? "Set rejected_path to keep them all."
                : "All are in " + plan.rejectedFolder() + ".");
  }

  private Optional<String> counted(Counter counter, String text) {
    return Optional.of(total.get(counter)).filter(count -> count > 0).map(text::formatted);
  }
}
