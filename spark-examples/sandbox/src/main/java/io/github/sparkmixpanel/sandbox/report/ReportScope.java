package io.github.sparkmixpanel.sandbox.report;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;

/** The clauses that Insights and funnels have in common. */
record ReportScope(
    ReportDates range,
    ReportUnit unit,
    Predicate<Occurrence> filter,
    List<Breakdown> breakdowns,
    int segmentLimit) {

  static ReportScope of(Clause sections, int segmentLimit, LocalDate today) {
    sections.only("show", "time", "filter", "group", "formula").unused("formula");
    Clause time = sections.get("time").items(1, 1).get(0);
    return new ReportScope(
        ReportDates.of(time, today),
        time.get("unit").oneOf(ReportUnit.values()),
        ReportFilters.allOf(sections.get("filter")),
        sections.get("group").items().stream().map(Breakdown::of).toList(),
        segmentLimit);
  }
}
