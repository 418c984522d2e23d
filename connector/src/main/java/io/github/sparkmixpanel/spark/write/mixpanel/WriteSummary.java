package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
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

  List<String> warnings(Findings findings) {
    return Stream.of(
            firstRefusal.filter(any -> plan.skipsRejected()).map(any -> ofRefusals()),
            findings.conflict(),
            counted(
                findings.copies(),
                "Rows that repeat another row, or its insert_id for one event name, user and day: %s. They are sent, and Mixpanel keeps one of each."),
            counted(
                Counter.EMPTY_ROWS, "Rows with nothing to send, as all their values are null: %s."),
            counted(
                Counter.HASH_IDS,
                "Values of event_id that look like the connector's but do not match their event, and so are sent as a property: %s. To leave them out, drop the column."),
            counted(
                Counter.OVERRULED_NULLS,
                "Nulls that are not sent, because properties has a value of that name: %s. To send them, drop the column properties."),
            counted(
                Counter.LAST_SEEN_LEFT_OUT,
                "Values of $last_seen in properties, which are not sent: %s. Only a column named $last_seen changes Last Seen."),
            counted(Counter.CUT_STRINGS, "Strings that Mixpanel cuts to 255 bytes: %s."),
            counted(Counter.CUT_NAMES, "Property names that Mixpanel cuts to 255 characters: %s."),
            counted(
                Counter.WIDE_OBJECTS,
                "Objects with more than the 255 keys that Mixpanel allows: %s."),
            counted(
                Counter.NESTED_LISTS,
                "Lists of objects with nested values, which Mixpanel does not support: %s."),
            counted(
                Counter.FUTURE_EVENTS,
                "Events in the future: %s. Mixpanel moves each to its arrival, so a retry may count it twice."))
        .flatMap(Optional::stream)
        .toList();
  }

  /** Words the rows that the connector refused. */
  String ofFaults() {
    return ofRefusals() + " Mend the rows, or set rejected_rows = skip.";
  }

  /** Words the end of a write that Mixpanel refused on its way. */
  String ofStop() {
    return ofStop(
        firstRefusal.orElseThrow(),
        " Rows stored: %s; refused: %s, which are in %s."
            .formatted(
                total.get(Counter.ROWS_SENT),
                total.get(Counter.ROWS_REFUSED),
                plan.rejectedFolder()),
        plan);
  }

  static String ofStop(String refusal, String totals, WritePlan plan) {
    return "Mixpanel refused a row: %s.%s %s Mend only the refused rows, or set rejected_rows = skip and rejected_path."
        .formatted(refusal, totals, plan.format().aftermath());
  }

  String ofDryRun() {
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

  String ofRefusals() {
    return "Rows refused: %s. The first: %s. %s"
        .formatted(
            total.get(Counter.ROWS_REFUSED),
            firstRefusal.orElseThrow(),
            plan.rejectedFolder() == null
                ? "Set rejected_path to keep them all."
                : "All are in " + plan.rejectedFolder() + ".");
  }

  private Optional<String> counted(Counter counter, String text) {
    return counted(total.get(counter), text);
  }

  private static Optional<String> counted(long count, String text) {
    return count > 0 ? Optional.of(text.formatted(count)) : Optional.empty();
  }
}
