package io.github.sparkmixpanel.sandbox.report;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.groupingBy;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Steps in loose order. A user has one try, which starts at their first event of step 1. */
record Funnel(List<Step> steps, Duration window) implements ComputedReport {
  private static final Duration MAX_WINDOW = Duration.ofDays(367);

  /** The label is the event's name, unless the step is renamed. */
  record Step(String label, Predicate<Occurrence> selects) {
    static Step of(Clause step) {
      step.get("type").oneOf("event");
      step.only("type", "id", "name", "renamed", "filters", "filtersDeterminer", "funnelOrder");
      step.unused("id");
      step.get("funnelOrder").ifGiven().ifPresent(order -> order.oneOf("loose"));
      return new Step(
          step.get("renamed").ifGiven().orElse(step.get("name")).text(),
          ReportFilters.ofBehavior(step));
    }
  }

  static Funnel of(Clause show, Clause display) {
    Clause behavior = show.get("behavior");
    behavior.only(
        "type",
        "resourceType",
        "behaviors",
        "conversionWindowDuration",
        "conversionWindowUnit",
        "funnelOrder",
        "exclusions",
        "aggregateBy",
        "filter");
    behavior.unused("exclusions", "aggregateBy", "filter");
    behavior.get("resourceType").oneOf("events");
    behavior.get("funnelOrder").oneOf("loose");
    Clause measurement = show.get("measurement");
    measurement.get("math").oneOf("conversion_rate_unique", "unique");
    measurement.only("math", "property", "stepIndex").unused("property", "stepIndex");
    display.only("chartType").get("chartType").oneOf("funnel-steps");
    return new Funnel(
        behavior.get("behaviors").items(2, 100).stream().map(Step::of).toList(), window(behavior));
  }

  @Override
  public ObjectNode series(ReportScope scope, History history) {
    List<String> labels = steps.stream().map(Step::label).toList();
    Segments<Conversions> segments = new Segments<>(scope, () -> new Conversions(labels));
    for (List<Occurrence> events : eventsByUser(scope, history).values()) {
      List<Occurrence> reached = follow(events, scope.range());
      if (!reached.isEmpty()) {
        segments.totalsOf(reached.get(0)).forEach(conversions -> conversions.add(reached));
      }
    }
    ObjectNode series = JsonNodeFactory.instance.objectNode();
    if (!segments.overall().isEmpty()) {
      series.set(
          labels.get(0) + " through " + labels.get(labels.size() - 1),
          segments.toJson(Conversions::toJson));
    }
    return series;
  }

  /** Reads past the range, because a try that starts on its last day has its whole window too. */
  private Map<String, List<Occurrence>> eventsByUser(ReportScope scope, History history) {
    LocalDate lastDay = LocalDate.ofInstant(scope.range().end().plus(window), ZoneOffset.UTC);
    return history
        .between(scope.range().from(), lastDay)
        .filter(event -> steps.stream().anyMatch(step -> step.selects().test(event)))
        .filter(scope.filter())
        .collect(groupingBy(Occurrence::user));
  }

  /** The event with which one user reached each step, as far as they came. */
  private List<Occurrence> follow(List<Occurrence> events, ReportDates range) {
    List<Occurrence> unused = new ArrayList<>(events);
    List<Occurrence> reached = new ArrayList<>();
    for (Step step : steps) {
      Optional<Occurrence> next =
          unused.stream()
              .filter(step.selects())
              .filter(event -> isInTime(event.time(), reached, range))
              .min(comparing(Occurrence::time));
      if (next.isEmpty()) {
        break;
      }
      unused.remove(next.get());
      reached.add(next.get());
    }
    return reached;
  }

  private boolean isInTime(Instant time, List<Occurrence> reached, ReportDates range) {
    if (reached.isEmpty()) {
      return time.isBefore(range.end());
    }
    return !time.isBefore(reached.get(reached.size() - 1).time())
        && !time.isAfter(reached.get(0).time().plus(window));
  }

  private static Duration window(Clause behavior) {
    Clause unit = behavior.get("conversionWindowUnit");
    Clause length = behavior.get("conversionWindowDuration");
    Duration one =
        switch (unit.text()) {
          case "second" -> Duration.ofSeconds(1);
          case "minute" -> Duration.ofMinutes(1);
          case "hour" -> Duration.ofHours(1);
          case "day" -> Duration.ofDays(1);
          case "week" -> Duration.ofDays(7);
          default -> throw unit.notComputed();
        };
    Duration window = one.multipliedBy(length.positiveInt());
    length.expect(window.compareTo(MAX_WINDOW) <= 0, "within " + MAX_WINDOW.toDays() + " days");
    return window;
  }
}
