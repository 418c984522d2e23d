package io.github.sparkmixpanel.sandbox.report;

import java.util.function.Predicate;
import java.util.function.Supplier;

/** One series of an Insights report: which events, and what to make of them. */
record InsightsMetric(String name, Predicate<Occurrence> selects, Supplier<RunningTotal> newTotal) {
  static InsightsMetric of(Clause show) {
    Clause behavior =
        show.get("behavior").only("type", "name", "resourceType", "filtersDeterminer", "filters");
    behavior.get("resourceType").oneOf("events");
    Clause measurement = show.get("measurement");
    Clause math = measurement.get("math");
    math.oneOf("total", "unique", "average", "min", "max");
    Clause measured = measurement.only("math", "property").get("property");
    if (math.text().equals("unique")) {
      measurement.unused("property");
      return of(behavior, "Unique Users", RunningTotal.Users::new);
    }
    if (math.text().equals("total") && measured.ifGiven().isEmpty()) {
      return of(behavior, "Total Events", RunningTotal.Events::new);
    }
    Aggregate aggregate = math.oneOf(Aggregate.values());
    ReportProperty property = ReportProperty.of(measured.only("name", "resourceType"), "name");
    return of(
        behavior,
        aggregate.labelFor(property),
        () -> new RunningTotal.Numbers(property, aggregate));
  }

  private static InsightsMetric of(Clause behavior, String label, Supplier<RunningTotal> newTotal) {
    return new InsightsMetric(
        behavior.get("name").text() + " [" + label + "]",
        ReportFilters.ofBehavior(behavior),
        newTotal);
  }
}
