package io.github.sparkmixpanel.query.compute.rules;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.EventMetric;
import io.github.sparkmixpanel.query.MathType;
import io.github.sparkmixpanel.query.Measurement;
import io.github.sparkmixpanel.query.NamedProperty;
import io.github.sparkmixpanel.query.PerUser;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.query.compute.Cell;
import io.github.sparkmixpanel.query.compute.EventMatcher;
import io.github.sparkmixpanel.query.compute.OptionScope;
import io.github.sparkmixpanel.query.compute.ProjectCalendar;
import io.github.sparkmixpanel.query.compute.PropertyReader;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.Sessions;
import io.github.sparkmixpanel.query.compute.Statistic;
import io.github.sparkmixpanel.query.compute.Tally;
import io.github.sparkmixpanel.query.compute.Timeline;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserState;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One metric of an Insights report: which events it takes, and what it makes of them. */
final class InsightsMetricRules {
  private static final Map<MathType, Integer> ACTIVE_DAYS =
      Map.of(MathType.DAU, 1, MathType.WAU, 7, MathType.MAU, 30);
  private static final Statistic SUM = new Statistic(Statistic.Kind.SUM, 0);

  private final int index;
  private final Timeline timeline;
  private final EventMatcher event;
  private final Measurement measurement;
  private final boolean takesFirstOnly;
  private final @Nullable PropertyReader property;
  private final Statistic statistic;
  private final @Nullable Statistic perUser;

  /** For active users: how far back each interval looks. */
  private final long @Nullable [] activeSince;

  InsightsMetricRules(int index, EventMetric metric, OptionScope scope, OptionScope scopeOfMath) {
    this.index = index;
    this.timeline = scope.timeline();
    this.event = scope.event(metric.event(), metric.filters());
    this.measurement = metric.measurement();
    this.takesFirstOnly = metric.segmentMethod() == EventMetric.SegmentMethod.FIRST;
    MathType math = measurement.math();
    Property measured = measurement.property();
    this.property = measured == null ? null : scopeOfMath.property(measured, ResourceType.EVENTS);
    this.statistic =
        measured == null
            ? SUM
            : Statistic.of(math, measurement.percentile())
                .orElseThrow(
                    () ->
                        scopeOfMath.refuse(
                            "asks for "
                                + Spelling.of(math)
                                + ", whose output Mixpanel does not document"));
    this.perUser =
        Optional.ofNullable(measurement.perUser())
            .flatMap(each -> Statistic.of(each, null))
            .orElse(null);
    this.activeSince =
        ACTIVE_DAYS.containsKey(math) ? activeSince(ACTIVE_DAYS.get(math), scope.calendar()) : null;
    if (math == MathType.SESSIONS) {
      scope.useSessions();
    }
  }

  EventMatcher event() {
    return event;
  }

  boolean countsUsers() {
    return activeSince != null || measurement.math() == MathType.UNIQUE || isCumulativeUnique();
  }

  boolean isCumulativeUnique() {
    return measurement.math() == MathType.CUMULATIVE_UNIQUE;
  }

  long earliestTime() {
    return activeSince == null ? timeline.start() : activeSince[0];
  }

  boolean looksBeyondInterval() {
    long[] since = activeSince;
    return since != null
        && IntStream.range(0, since.length).anyMatch(i -> timeline.indexOf(since[i]) < i);
  }

  /** Of these, only "Total Events" and "Unique Users" are known to be Mixpanel's names. */
  String name() {
    MathType math = measurement.math();
    String measure =
        switch (math) {
          case UNIQUE -> "Unique Users";
          case CUMULATIVE_UNIQUE -> "Cumulative Unique Users";
          case SESSIONS -> "Total Sessions";
          case DAU, WAU, MAU -> math.name();
          default -> property == null ? "Total Events" : nameOfStatistic();
        };
    return event.name() + " [" + measure + "]";
  }

  /** Returns a value for each interval. */
  List<@Nullable Double> values(Map<Cell, Tally> cells) {
    List<@Nullable Double> values = new ArrayList<>();
    for (int interval = 0; interval < timeline.size(); interval++) {
      values.add(statistic.of(cells.get(new Cell(interval, index))));
    }
    return isCumulativeUnique() ? Points.cumulative(values) : values;
  }

  private String nameOfStatistic() {
    String of =
        measurement.property() instanceof NamedProperty named ? named.name() : "custom_property";
    String title =
        switch (statistic.kind()) {
          case SUM -> "Sum";
          case AVERAGE -> "Average";
          case MIN -> "Minimum";
          case MAX -> "Maximum";
          case DISTINCT -> "Distinct Count";
          case PERCENTILE ->
              statistic.percent() == 50
                  ? "Median"
                  : "P"
                      + BigDecimal.valueOf(statistic.percent())
                          .stripTrailingZeros()
                          .toPlainString();
        };
    PerUser reduced = measurement.perUser();
    return title + " of " + of + (reduced == null ? "" : ", " + Spelling.of(reduced) + " per user");
  }

  private long[] activeSince(int days, ProjectCalendar calendar) {
    return IntStream.range(0, timeline.size())
        .mapToLong(
            i ->
                Instant.ofEpochMilli(timeline.endOf(i))
                    .atZone(calendar.zone())
                    .minusDays(days)
                    .toInstant()
                    .toEpochMilli())
        .toArray();
  }

  /** The metric at work on one user. */
  final class OfUser {
    private final UserState user;
    private final Results results;

    /** For each segment, the latest interval or session in which the user was counted. */
    private final Map<List<String>, Long> counted = new HashMap<>();

    /** For {@code per_user}: the user's values in the present interval. */
    private final Map<List<String>, Tally> own = new HashMap<>();

    private int latestInterval = Integer.MIN_VALUE;

    OfUser(UserState user, Results results) {
      this.user = user;
      this.results = results;
    }

    boolean takes(UserEvent seen) {
      boolean needsUser = perUser != null || !measurement.math().takesProperty();
      return seen.time() >= earliestTime()
          && seen.time() < timeline.end()
          && !(needsUser && user.isAnonymous())
          && event.matches(user, seen);
    }

    void add(UserEvent seen, List<List<String>> segments) {
      int interval = timeline.indexOf(seen.time());
      if (interval != latestInterval) {
        finishInterval();
        latestInterval = interval;
      } else if (takesFirstOnly && interval >= 0 && !user.isAnonymous()) {
        return;
      }
      segments.forEach(segment -> add(seen, interval, segment));
    }

    void finishInterval() {
      if (perUser != null) {
        own.forEach(
            (segment, values) -> {
              if (values.count() > 0) {
                statistic.add(tally(segment, latestInterval), requireNonNull(perUser.of(values)));
              }
            });
        own.clear();
      }
    }

    private void add(UserEvent seen, int interval, List<String> segment) {
      switch (measurement.math()) {
        case UNIQUE -> countOnce(segment, interval, interval);
        case CUMULATIVE_UNIQUE -> countOnce(segment, interval, 0);
        case SESSIONS -> {
          if (!Sessions.isPassive(seen.name())) {
            countOnce(segment, interval, (long) interval << Integer.SIZE | seen.session());
          }
        }
        case DAU, WAU, MAU -> countAsActive(segment, interval, seen.time());
        default -> measure(segment, interval, seen);
      }
    }

    private void countOnce(List<String> segment, int interval, long occasion) {
      if (!Objects.equals(counted.put(segment, occasion), occasion)) {
        tally(segment, interval).add(1);
      }
    }

    private void countAsActive(List<String> segment, int interval, long time) {
      long[] since = requireNonNull(activeSince);
      int next = (int) Math.max(interval, counted.getOrDefault(segment, -1L) + 1);
      for (; next < since.length && since[next] <= time; next++) {
        countOnce(segment, next, next);
      }
    }

    private void measure(List<String> segment, int interval, UserEvent seen) {
      if (property == null) {
        tally(segment, interval).add(1);
      } else if (perUser == null) {
        statistic.add(tally(segment, interval), property.read(user, seen.properties()));
      } else {
        perUser.add(
            own.computeIfAbsent(segment, any -> new Tally()),
            property.read(user, seen.properties()));
      }
    }

    private Tally tally(List<String> segment, int interval) {
      return results.tally(segment, new Cell(interval, index));
    }
  }
}
