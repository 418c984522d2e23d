package io.github.sparkmixpanel.cli.query;

import io.github.sparkmixpanel.TableInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.runtime.OpenTables;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** Warns of the days that a report reads, and that were never fetched into its table. */
final class MissingDays {
  private MissingDays() {}

  static Optional<String> of(CompiledReport report, Workspace stored, TableInfo table) {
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
