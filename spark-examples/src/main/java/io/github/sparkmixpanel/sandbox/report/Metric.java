package io.github.sparkmixpanel.sandbox.report;

import java.util.function.Predicate;
import java.util.function.Supplier;

/** One series of an Insights report: which events, and what to make of them. */
record Metric(String name, Predicate<Occurrence> selects, Supplier<Tally> newTally) {
  static Metric of(Clause show) {
    Clause behavior =
        show.get("behavior").only("type", "name", "resourceType", "filtersDeterminer", "filters");
    behavior.get("resourceType").oneOf("events");
    Clause measurement = show.get("measurement");
    Clause math = measurement.get("math");
    math.oneOf("total", "unique", "average", "min", "max");
    Clause measured = measurement.only("math", "property").get("property");
    if (math.text().equals("unique")) {
      measurement.unused("property");
      return of(behavior, "Unique Users", Tally.Users::new);
    }
    if (math.text().equals("total") && measured.ifGiven().isEmpty()) {
      return of(behavior, "Total Events", Tally.Events::new);
    }
    Aggregate aggregate = math.oneOf(Aggregate.values());
    Property property = Property.of(measured.only("name", "resourceType"), "name");
    return of(behavior, aggregate.labelFor(property), () -> new Tally.Numbers(property, aggregate));
  }

  private static Metric of(Clause behavior, String label, Supplier<Tally> newTally) {
    return new Metric(
        behavior.get("name").text() + " [" + label + "]", Filters.ofBehavior(behavior), newTally);
  }
}
