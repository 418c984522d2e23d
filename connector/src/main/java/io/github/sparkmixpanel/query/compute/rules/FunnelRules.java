package io.github.sparkmixpanel.query.compute.rules;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Attribution;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.query.compute.Breakdowns;
import io.github.sparkmixpanel.query.compute.Cell;
import io.github.sparkmixpanel.query.compute.Condition;
import io.github.sparkmixpanel.query.compute.OptionScope;
import io.github.sparkmixpanel.query.compute.PropertyReader;
import io.github.sparkmixpanel.query.compute.ReportRules;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.Statistic;
import io.github.sparkmixpanel.query.compute.Tally;
import io.github.sparkmixpanel.query.compute.Timeline;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.parse.FunnelGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import io.github.sparkmixpanel.support.Lists;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A funnel: what its attempts add up to. */
final class FunnelRules implements ReportRules {
  /** What is counted. */
  enum Counting {
    UNIQUES,
    TOTALS,
    SESSIONS
  }

  // Each step has a cell of its attempts' seconds since the step before, and these two.
  private static final List<String> FROM_START = List.of("from start");
  private static final List<String> PROPERTY = List.of("property");
  private static final Statistic AVERAGE = new Statistic(Statistic.Kind.AVERAGE, 0);

  private final Timeline timeline;
  private final boolean isTrend;
  private final boolean isDetail;
  private final FunnelShape shape;
  private final List<String> labels;
  private final Counting counting;
  private final boolean isOptimized;
  private final Attribution attribution;
  private final Condition where;
  private final Breakdowns breakdowns;
  private final @Nullable PropertyReader property;
  private final Statistic statistic;

  FunnelRules(ReportPeriod period) {
    QuerySettings settings = period.settings();
    isTrend = settings.get(FunnelGrammar.MODE) == FunnelQuery.Mode.TRENDS;
    isDetail = period.isDetail();
    timeline =
        isTrend
            ? Timeline.of(period.dates(), settings.get(SharedGrammar.UNIT), period.calendar())
            : Timeline.whole(period.dates(), period.calendar());
    OptionScope scope = period.scope(FunnelGrammar.STEPS, timeline);
    shape = new FunnelShape(settings, scope);
    labels =
        Lists.map(
            settings.get(FunnelGrammar.STEPS),
            step -> requireNonNullElse(step.label(), step.event()));
    FunnelQuery.Measure math = settings.get(FunnelGrammar.MATH);
    counting =
        switch (math) {
          case CONVERSION_RATE_UNIQUE, UNIQUE -> Counting.UNIQUES;
          case CONVERSION_RATE_SESSION -> Counting.SESSIONS;
          default -> Counting.TOTALS;
        };
    FunnelQuery.Reentry reentry =
        settings.find(FunnelGrammar.REENTRY_MODE).orElse(FunnelQuery.Reentry.DEFAULT);
    if (reentry == FunnelQuery.Reentry.BASIC || reentry == FunnelQuery.Reentry.AGGRESSIVE) {
      throw scope
          .in(FunnelGrammar.REENTRY_MODE)
          .refuse("is " + Spelling.of(reentry) + ", whose rules Mixpanel does not document");
    }
    isOptimized = reentry == FunnelQuery.Reentry.OPTIMIZED;
    attribution = settings.find(FunnelGrammar.ATTRIBUTION).orElse(Attribution.FIRST);
    where = period.where(timeline);
    breakdowns = period.breakdowns(SharedGrammar.GROUP_BY, timeline);
    property =
        settings
            .find(FunnelGrammar.MATH_PROPERTY)
            .map(name -> scope.in(FunnelGrammar.MATH_PROPERTY).property(name, ResourceType.EVENTS))
            .orElse(null);
    statistic =
        property == null
            ? AVERAGE
            : Statistic.of(math, null)
                .orElseThrow(
                    () ->
                        scope
                            .in(FunnelGrammar.MATH)
                            .refuse(
                                "is "
                                    + Spelling.of(math)
                                    + ", whose output Mixpanel does not document"));
    scope.read(
        timeline.start(),
        shape.endOfAttemptsBefore(timeline.end(), period.calendar()),
        shape.events());
  }

  @Override
  public UserRules forUser(UserState user, Results results) {
    return new FunnelUser(this, user, results);
  }

  @Override
  public Stream<List<@Nullable Object>> rows(List<String> segment, Map<Cell, Tally> cells) {
    return IntStream.range(0, timeline.size())
        .boxed()
        .flatMap(
            interval ->
                IntStream.range(0, shape.size())
                    .mapToObj(step -> row(segment, interval, step, cells)));
  }

  /** A copy finds its step filled, and the grace lets events of one instant come in any order. */
  @Override
  public boolean ignoresCopies() {
    return allowsOneAttempt() && !shape.hasExclusions() && shape.givesEachEventOneStep();
  }

  Timeline timeline() {
    return timeline;
  }

  FunnelShape shape() {
    return shape;
  }

  Counting counting() {
    return counting;
  }

  boolean isOptimized() {
    return isOptimized;
  }

  /** Returns whether nothing can count after a user's first attempt has ended. */
  boolean allowsOneAttempt() {
    return counting == Counting.UNIQUES && !isOptimized && !hasBreakdowns() && timeline.size() == 1;
  }

  boolean hasBreakdowns() {
    return breakdowns.size() > 0;
  }

  Set<List<String>> segmentsOf(UserState user, FunnelAttempt attempt) {
    return breakdowns.distinctSegmentsOf(
        user, attempt.attributed(attribution), attempt.entry().time());
  }

  /** {@code where} judges the whole attempt, and one that it rejects gets no replacement. */
  void count(
      UserState user, int interval, List<String> segment, FunnelAttempt attempt, Results results) {
    if (!where.test(user, attempt.attributed(attribution), attempt.entry().time())) {
      return;
    }
    if (isDetail) {
      results.addRow(detail(user, interval, segment, attempt));
      return;
    }
    UserEvent previous = attempt.entry();
    for (int step = 0; step < attempt.reached(); step++) {
      UserEvent event = attempt.events().get(step);
      results.tally(segment, new Cell(interval, step)).add(secondsBetween(previous, event));
      results
          .tally(segment, new Cell(interval, step, FROM_START))
          .add(secondsBetween(attempt.entry(), event));
      if (property != null) {
        statistic.add(
            results.tally(segment, new Cell(interval, step, PROPERTY)),
            property.read(user, event.properties()));
      }
      previous = event;
    }
  }

  private List<@Nullable Object> detail(
      UserState user, int interval, List<String> segment, FunnelAttempt attempt) {
    RowBuilder row =
        new RowBuilder()
            .add(user.id())
            .addIf(isTrend, timeline.label(interval))
            .addAll(segment)
            .add(attempt.reached());
    for (int step = 0; step < shape.size(); step++) {
      row.add(
          step < attempt.reached()
              ? Instant.ofEpochMilli(attempt.events().get(step).time())
              : null);
    }
    return row.build();
  }

  private List<@Nullable Object> row(
      List<String> segment, int interval, int step, Map<Cell, Tally> cells) {
    IntToDoubleFunction attempts =
        at -> cells.getOrDefault(new Cell(interval, at), new Tally()).count();
    double reached = attempts.applyAsDouble(step);
    return new RowBuilder()
        .addIf(isTrend, timeline.label(interval))
        .addAll(segment)
        .add(step + 1)
        .add(labels.get(step))
        .add(
            property == null
                ? Double.valueOf(reached)
                : statistic.of(cells.get(new Cell(interval, step, PROPERTY))))
        .add(reached == 0 ? 0 : reached / attempts.applyAsDouble(Math.max(0, step - 1)))
        .add(reached == 0 ? 0 : reached / attempts.applyAsDouble(0))
        .add(AVERAGE.of(cells.get(new Cell(interval, step))))
        .add(AVERAGE.of(cells.get(new Cell(interval, step, FROM_START))))
        .build();
  }

  /** Within the grace a step may come before the one that it follows. */
  private static double secondsBetween(UserEvent earlier, UserEvent later) {
    return (double) Math.max(0, Math.floorDiv(later.time() - earlier.time(), 1000));
  }
}
