package io.github.sparkmixpanel.cli.query;

import io.github.sparkmixpanel.TableInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.runtime.OpenTables;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.sync.rules.RowOptions;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Words what a table lacks of that which a report reads. */
final class TableLimits {
  private TableLimits() {}

  static Stream<String> of(CompiledReport report, Workspace stored, TableInfo table) {
    return Stream.of(
            ofDays(report, stored, table), ofHistory(report, table), ofFilters(stored, table))
        .flatMap(Optional::stream);
  }

  /** A user whose earlier events were never fetched counts as new. */
  private static Optional<String> ofHistory(CompiledReport report, TableInfo table) {
    return EngineGrammar.firstTimeIn(report.settings())
        .flatMap(any -> table.fromDate())
        .map(
            first ->
                "The table %s begins on %s, so first_time means the first time since then."
                    .formatted(table.name(), first));
  }

  private static Optional<String> ofFilters(Workspace stored, TableInfo table) {
    return OpenTables.syncState(stored, table)
        .map(state -> state.settings().rowOptions())
        .filter(RowOptions::hasFilter)
        .map(
            any ->
                "The table %s is synced with a filter, so the report counts only the events that pass it."
                    .formatted(table.name()));
  }

  private static Optional<String> ofDays(CompiledReport report, Workspace stored, TableInfo table) {
    if (table.fromDate().isEmpty() || table.toDate().isEmpty()) {
      return Optional.empty();
    }
    DateRange held = new DateRange(table.fromDate().get(), table.toDate().get());
    List<DateRange> gaps = OpenTables.gaps(stored, table);
    List<LocalDate> missing =
        report
            .daysRead()
            .filter(day -> !held.contains(day) || gaps.stream().anyMatch(gap -> gap.contains(day)))
            .toList();
    if (missing.isEmpty()) {
      return Optional.empty();
    }
    String days =
        missing.size() == 1
            ? missing.get(0).toString()
            : "%s days between %s and %s"
                .formatted(missing.size(), missing.get(0), missing.get(missing.size() - 1));
    return Optional.of(
        "The report reads %s, which the table %s lacks. It counts no events there."
            .formatted(days, table.name()));
  }
}
