package io.github.sparkmixpanel.query.compute.rules;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.query.BareEvent;
import io.github.sparkmixpanel.query.CohortMetric;
import io.github.sparkmixpanel.query.EventMetric;
import io.github.sparkmixpanel.query.Formula;
import io.github.sparkmixpanel.query.FrequencyFilter;
import io.github.sparkmixpanel.query.FrequencyGroup;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.Metric;
import io.github.sparkmixpanel.query.compute.Arithmetic;
import io.github.sparkmixpanel.query.compute.Breakdowns;
import io.github.sparkmixpanel.query.compute.Cell;
import io.github.sparkmixpanel.query.compute.Condition;
import io.github.sparkmixpanel.query.compute.OptionScope;
import io.github.sparkmixpanel.query.compute.ReportRules;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.Tally;
import io.github.sparkmixpanel.query.compute.Timeline;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.parse.InsightsGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import io.github.sparkmixpanel.support.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Insights: metrics by interval and segment, and the formulas over them. */
final class InsightsRules implements ReportRules {
  private record Line(String name, List<@Nullable Double> points) {}

  private final InsightsQuery.Mode mode;
  private final int rolling;
  private final boolean isCumulative;
  private final Timeline timeline;
  private final Condition where;
  private final Breakdowns breakdowns;
  private final List<InsightsMetricRules> metrics = new ArrayList<>();
  private final List<Arithmetic.Term> formulas = new ArrayList<>();

  /** Of the formulas if there are any, since they hide the metrics. */
  private final List<String> names;

  InsightsRules(ReportPeriod period) {
    QuerySettings settings = period.settings();
    mode = settings.get(InsightsGrammar.MODE);
    rolling = settings.find(InsightsGrammar.ROLLING).orElse(1);
    isCumulative = settings.get(InsightsGrammar.CUMULATIVE);
    timeline =
        mode == InsightsQuery.Mode.TIMESERIES
            ? Timeline.reachingBack(
                rolling - 1, period.dates(), settings.get(SharedGrammar.UNIT), period.calendar())
            : Timeline.whole(period.dates(), period.calendar());
    OptionScope scope = period.scope(InsightsGrammar.EVENTS, timeline);
    where = period.where(timeline);
    breakdowns = period.breakdowns(SharedGrammar.GROUP_BY, timeline);
    for (Metric metric : settings.get(InsightsGrammar.EVENTS)) {
      if (metric instanceof CohortMetric) {
        throw scope.refuse(
            "asks for the size of a saved cohort, whose definition is not in the events");
      } else if (metric instanceof BareEvent bare) {
        metrics.add(
            new InsightsMetricRules(
                metrics.size(),
                InsightsGrammar.measured(bare, settings),
                scope,
                scope.in(InsightsGrammar.MATH)));
      } else if (metric instanceof EventMetric own) {
        metrics.add(new InsightsMetricRules(metrics.size(), own, scope, scope));
      }
    }
    List<Formula> given = InsightsGrammar.formulas(settings);
    OptionScope ofFormula =
        settings.find(InsightsGrammar.FORMULA).isPresent()
            ? scope.in(InsightsGrammar.FORMULA)
            : scope;
    for (Formula formula : given) {
      formulas.add(
          Arithmetic.parse(formula.expression(), 0)
              .orElseThrow(
                  () ->
                      ofFormula.refuse(
                          "has a formula of more than + - * /, parentheses and numbers")));
    }
    names =
        numbered(
            given.isEmpty()
                ? Lists.map(metrics, InsightsMetricRules::name)
                : Lists.map(
                    given, formula -> requireNonNullElse(formula.label(), formula.expression())));
    long start = metrics.stream().mapToLong(InsightsMetricRules::earliestTime).min().orElseThrow();
    refuseUndefined(settings, scope);
    scope.read(start, timeline.end(), Lists.map(metrics, InsightsMetricRules::event));
  }

  @Override
  public UserRules forUser(UserState user, Results results) {
    List<InsightsMetricRules.OfUser> own = new ArrayList<>();
    metrics.forEach(metric -> own.add(metric.new OfUser(user, results)));
    return new UserRules() {
      @Override
      public void accept(UserEvent event) {
        for (InsightsMetricRules.OfUser metric : own) {
          if (metric.takes(event) && where.test(user, event)) {
            metric.add(event, breakdowns.segmentsOf(user, event.properties(), event.time()));
          }
        }
      }

      @Override
      public void finish() {
        own.forEach(InsightsMetricRules.OfUser::finishInterval);
      }
    };
  }

  @Override
  public Stream<List<@Nullable Object>> rows(List<String> segment, Map<Cell, Tally> cells) {
    Set<Integer> present = cells.keySet().stream().map(Cell::index).collect(toSet());
    List<List<@Nullable Double>> values = Lists.map(metrics, metric -> metric.values(cells));
    return IntStream.range(0, names.size())
        .filter(i -> segment.isEmpty() || !formulas.isEmpty() || present.contains(i))
        .mapToObj(
            i ->
                new Line(
                    names.get(i),
                    formulas.isEmpty() ? values.get(i) : evaluate(formulas.get(i), values)))
        .flatMap(line -> rowsOf(line, segment));
  }

  @Override
  public boolean ignoresCopies() {
    return metrics.stream().allMatch(InsightsMetricRules::countsUsers);
  }

  private Stream<List<@Nullable Object>> rowsOf(Line line, List<String> segment) {
    List<@Nullable Double> points =
        isCumulative ? Points.cumulative(line.points()) : Points.rolling(line.points(), rolling);
    return IntStream.range(0, points.size())
        .mapToObj(
            i ->
                new RowBuilder()
                    .addIf(mode != InsightsQuery.Mode.TOTAL, timeline.label(i + rolling - 1))
                    .add(line.name())
                    .addAll(segment)
                    .add(points.get(i))
                    .build());
  }

  /** A missing operand is 0. */
  private List<@Nullable Double> evaluate(
      Arithmetic.Term formula, List<List<@Nullable Double>> values) {
    return IntStream.range(0, timeline.size())
        .<@Nullable Double>mapToObj(
            i -> formula.of(metric -> requireNonNullElse(values.get(metric).get(i), 0.0)))
        .toList();
  }

  private void refuseUndefined(QuerySettings settings, OptionScope scope) {
    if (rolling > 1 && mode != InsightsQuery.Mode.TIMESERIES) {
      throw scope
          .in(InsightsGrammar.ROLLING)
          .refuse("averages intervals, but this mode has only one");
    }
    if (rolling > 1 && metrics.stream().anyMatch(InsightsMetricRules::isCumulativeUnique)) {
      throw scope
          .in(InsightsGrammar.ROLLING)
          .refuse("reaches before from_date, where cumulative_unique has not begun");
    }
    boolean filters =
        !Lists.only(FrequencyFilter.class, settings.get(SharedGrammar.WHERE)).isEmpty();
    boolean groups =
        !Lists.only(FrequencyGroup.class, settings.get(SharedGrammar.GROUP_BY)).isEmpty();
    if ((filters || groups)
        && metrics.stream().anyMatch(InsightsMetricRules::looksBeyondInterval)) {
      throw scope
          .in(filters ? SharedGrammar.WHERE : SharedGrammar.GROUP_BY)
          .refuse("counts a frequency in each interval, while these active users reach beyond it");
    }
  }

  /** A second line of the same name ends in (2). */
  private static List<String> numbered(List<String> names) {
    Map<String, Integer> seen = new HashMap<>();
    return Lists.map(
        names,
        name -> seen.merge(name, 1, Integer::sum) == 1 ? name : name + " (" + seen.get(name) + ")");
  }
}
