package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.report.InlineReport;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.node.LongNode;

/** The options of a retention report, and the rules between them. */
final class RetentionGrammar implements Grammar {
  private static final int MAX_BUCKETS = 730;
  private static final List<Unit> UNITS = Unit.range(Unit.DAY, Unit.MONTH);

  static final Setting<RetentionEvent> BORN_EVENT =
      event("born_event", "The event that puts a user in a cohort. Required.");

  static final Setting<RetentionEvent> RETURN_EVENT =
      event("return_event", "The event that counts as a return. Required.");

  static final Setting<Unit> RETENTION_UNIT =
      Setting.scalar("retention_unit", OptionTypes.choice(UNITS), "The width of each bucket.")
          .byDefault(Unit.WEEK);

  static final Setting<RetentionQuery.Alignment> ALIGNMENT =
      Setting.choice(
              "alignment",
              RetentionQuery.Alignment.class,
              "Whether buckets start at each user's birth, or with the calendar.")
          .byDefault(RetentionQuery.Alignment.BIRTH);

  static final Setting<List<Integer>> BUCKET_SIZES =
      Setting.list(
          "bucket_sizes",
          "rising whole numbers, such as 1, 3, 7",
          size -> size.atLeast(1),
          size -> LongNode.valueOf(size),
          "Up to 730 buckets of your own.");

  static final Setting<RetentionQuery.Measure> MATH =
      Setting.choice("math", RetentionQuery.Measure.class, "What to measure.")
          .byDefault(RetentionQuery.Measure.RETENTION_RATE);

  static final Setting<RetentionQuery.Mode> MODE =
      Setting.choice("mode", RetentionQuery.Mode.class, "The chart that is asked for.")
          .byDefault(RetentionQuery.Mode.CURVE);

  static final Setting<RetentionQuery.Unbounded> UNBOUNDED_MODE =
      Setting.choice(
          "unbounded_mode",
          RetentionQuery.Unbounded.class,
          "Whether a return also counts in earlier or later buckets.");

  static final Setting<Boolean> CUMULATIVE =
      Setting.scalar("retention_cumulative", OptionTypes.BOOLEAN, "Show running totals.")
          .byDefault(false);

  @Override
  public List<Setting<?>> ownSettings() {
    return List.of(
        BORN_EVENT,
        RETURN_EVENT,
        RETENTION_UNIT,
        ALIGNMENT,
        BUCKET_SIZES,
        MATH,
        MODE,
        UNBOUNDED_MODE,
        CUMULATIVE);
  }

  @Override
  public void check(Settings settings, Reading reading) {
    Stream.of(BORN_EVENT, RETURN_EVENT)
        .map(reading::node)
        .forEach(event -> MetricSyntax.requireFor(event, true, "retention"));
    reading
        .node(SharedGrammar.UNIT)
        .require(
            UNITS.contains(settings.get(SharedGrammar.UNIT)),
            Code.INVALID_VALUE,
            "retention takes day, week or month");
    List<Integer> sizes = settings.get(BUCKET_SIZES);
    Node buckets = reading.node(BUCKET_SIZES);
    buckets.require(sizes.size() <= MAX_BUCKETS, Code.TOO_MANY, "give at most " + MAX_BUCKETS);
    buckets.require(
        sizes.equals(sizes.stream().distinct().sorted().toList()),
        Code.INVALID_VALUE,
        "make each larger than the one before",
        buckets.split().toArray(Node[]::new));
    List<GroupBy> groups = settings.get(SharedGrammar.GROUP_BY);
    int cohorts = Lists.only(CohortGroup.class, groups).size();
    reading
        .node(SharedGrammar.GROUP_BY)
        .require(
            cohorts == 0 || cohorts == groups.size(),
            Code.UNSUPPORTED,
            "retention is broken down by cohorts or by properties, not by both");
  }

  @Override
  public InlineReport report(Settings settings, LocalDate today) {
    return RetentionWire.report(settings, today);
  }

  private static Setting<RetentionEvent> event(String name, String doc) {
    return Setting.of(
        name,
        "an event name, or JSON",
        StepSyntax::retentionEvent,
        event -> StepSyntax.write(event).toString(),
        doc);
  }
}
