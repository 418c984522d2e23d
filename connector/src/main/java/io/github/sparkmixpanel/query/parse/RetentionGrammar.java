package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.query.CohortGroup;
import io.github.sparkmixpanel.query.GroupBy;
import io.github.sparkmixpanel.query.RetentionEvent;
import io.github.sparkmixpanel.query.RetentionQuery;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.node.LongNode;

/** The options of a retention report, and the rules between them. */
public final class RetentionGrammar implements ReportGrammar {
  private static final int MAX_BUCKETS = 730;
  private static final List<Unit> UNITS = Unit.range(Unit.DAY, Unit.MONTH);

  public static final QuerySetting<RetentionEvent> BORN_EVENT =
      event("born_event", "The event that puts a user in a cohort. Required.");

  public static final QuerySetting<RetentionEvent> RETURN_EVENT =
      event("return_event", "The event that counts as a return. Required.");

  public static final QuerySetting<Unit> RETENTION_UNIT =
      QuerySetting.scalar("retention_unit", OptionTypes.choice(UNITS), "The width of each bucket.")
          .byDefault(Unit.WEEK);

  public static final QuerySetting<RetentionQuery.Alignment> ALIGNMENT =
      QuerySetting.choice(
              "alignment",
              RetentionQuery.Alignment.class,
              "Whether buckets start at each user's birth, or with the calendar.")
          .byDefault(RetentionQuery.Alignment.BIRTH);

  public static final QuerySetting<List<Integer>> BUCKET_SIZES =
      QuerySetting.list(
          "bucket_sizes",
          "rising whole numbers, such as 1, 3, 7, or for Spark's engine any, such as 3, 3, 3",
          size -> size.atLeast(1),
          size -> LongNode.valueOf(size),
          "The widths of up to 730 buckets of your own.");

  public static final QuerySetting<RetentionQuery.Measure> MATH =
      QuerySetting.choice("math", RetentionQuery.Measure.class, "What to measure.")
          .byDefault(RetentionQuery.Measure.RETENTION_RATE);

  public static final QuerySetting<RetentionQuery.Mode> MODE =
      QuerySetting.choice("mode", RetentionQuery.Mode.class, "The chart that is asked for.")
          .byDefault(RetentionQuery.Mode.CURVE);

  public static final QuerySetting<RetentionQuery.Unbounded> UNBOUNDED_MODE =
      QuerySetting.choice(
          "unbounded_mode",
          RetentionQuery.Unbounded.class,
          "Whether a return also counts in earlier or later buckets.");

  public static final QuerySetting<Boolean> CUMULATIVE =
      QuerySetting.scalar("retention_cumulative", OptionTypes.BOOLEAN, "Show running totals.")
          .byDefault(false);

  @Override
  public List<QuerySetting<?>> ownSettings() {
    return List.of(
        BORN_EVENT,
        RETURN_EVENT,
        RETENTION_UNIT,
        ALIGNMENT,
        BUCKET_SIZES,
        MATH,
        MODE,
        UNBOUNDED_MODE,
        CUMULATIVE,
        EngineGrammar.DETAIL);
  }

  @Override
  public void check(QuerySettings settings, FaultCollector faults) {
    Stream.of(BORN_EVENT, RETURN_EVENT)
        .map(faults::valueOf)
        .forEach(event -> MetricSyntax.requireFor(event, true, "retention"));
    faults
        .valueOf(SharedGrammar.UNIT)
        .require(
            UNITS.contains(settings.get(SharedGrammar.UNIT)),
            Code.INVALID_VALUE,
            "retention takes day, week or month");
    List<Integer> sizes = settings.get(BUCKET_SIZES);
    OptionValue buckets = faults.valueOf(BUCKET_SIZES);
    buckets.require(sizes.size() <= MAX_BUCKETS, Code.TOO_MANY, "give at most " + MAX_BUCKETS);
    buckets.require(
        EngineGrammar.isComputed(settings)
            || sizes.equals(sizes.stream().distinct().sorted().toList()),
        Code.INVALID_VALUE,
        "make each larger than the one before, or let Spark compute the report",
        buckets.split().toArray(OptionValue[]::new));
    List<GroupBy> groups = settings.get(SharedGrammar.GROUP_BY);
    int cohorts = Lists.only(CohortGroup.class, groups).size();
    faults
        .valueOf(SharedGrammar.GROUP_BY)
        .require(
            cohorts == 0 || cohorts == groups.size(),
            Code.UNSUPPORTED,
            "retention is broken down by cohorts or by properties, not by both");
  }

  private static QuerySetting<RetentionEvent> event(String name, String doc) {
    return QuerySetting.of(
        name,
        "an event name, or JSON",
        StepSyntax::retentionEvent,
        event -> StepSyntax.write(event).toString(),
        doc);
  }
}
