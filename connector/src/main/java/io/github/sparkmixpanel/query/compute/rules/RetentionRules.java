package io.github.sparkmixpanel.query.compute.rules;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.RetentionEvent;
import io.github.sparkmixpanel.query.RetentionQuery;
import io.github.sparkmixpanel.query.RetentionQuery.Unbounded;
import io.github.sparkmixpanel.query.compute.Breakdowns;
import io.github.sparkmixpanel.query.compute.Cell;
import io.github.sparkmixpanel.query.compute.Condition;
import io.github.sparkmixpanel.query.compute.EventMatcher;
import io.github.sparkmixpanel.query.compute.OptionScope;
import io.github.sparkmixpanel.query.compute.ProjectCalendar;
import io.github.sparkmixpanel.query.compute.ReportRules;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.Tally;
import io.github.sparkmixpanel.query.compute.Timeline;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.RetentionGrammar;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Retention: a user is born once in each interval with the born event, and counts once in a bucket.
 */
final class RetentionRules implements ReportRules {
  /** The index of the cell that holds a cohort's size. A bucket's holds each user's returns. */
  private static final int SIZE = -1;

  private final ProjectCalendar calendar;
  private final Timeline timeline;
  private final RetentionBuckets buckets;
  private final EventMatcher born;
  private final EventMatcher returned;
  private final Unbounded mode;
  private final boolean countsEvents;
  private final boolean isDetail;
  private final Condition where;
  private final Breakdowns breakdowns;

  RetentionRules(ReportPeriod period) {
    QuerySettings settings = period.settings();
    calendar = period.calendar();
    timeline = Timeline.of(period.dates(), settings.get(RetentionGrammar.RETENTION_UNIT), calendar);
    buckets = new RetentionBuckets(settings, calendar);
    OptionScope scope = period.scope(RetentionGrammar.BORN_EVENT, timeline);
    RetentionEvent first = settings.get(RetentionGrammar.BORN_EVENT);
    RetentionEvent again = settings.get(RetentionGrammar.RETURN_EVENT);
    born = scope.event(first.event(), first.filters());
    returned = scope.in(RetentionGrammar.RETURN_EVENT).event(again.event(), again.filters());
    mode = modeOf(settings, scope);
    RetentionQuery.Measure math = settings.get(RetentionGrammar.MATH);
    if (math == RetentionQuery.Measure.AVERAGE) {
      throw scope
          .in(RetentionGrammar.MATH)
          .refuse("is average, for which no property can be named");
    }
    countsEvents = math == RetentionQuery.Measure.TOTAL;
    isDetail = period.isDetail();
    where = period.where(timeline);
    breakdowns = period.breakdowns(SharedGrammar.GROUP_BY, timeline);
    long end =
        mode == Unbounded.CARRY_BACK
            ? Math.max(timeline.end(), calendar.endOf(calendar.today()))
            : buckets.endAfter(timeline.end());
    scope.read(timeline.start(), end, List.of(born, returned));
  }

  @Override
  public UserRules forUser(UserState user, Results results) {
    return new Births(user, results);
  }

  /** Gives the buckets that have begun, of the cohorts that have anyone. */
  @Override
  public Stream<List<@Nullable Object>> rows(List<String> segment, Map<Cell, Tally> cells) {
    return IntStream.range(0, timeline.size())
        .filter(cohort -> cells.containsKey(new Cell(cohort, SIZE)))
        .boxed()
        .flatMap(
            cohort ->
                IntStream.range(0, bucketsBegun(cohort))
                    .mapToObj(bucket -> row(segment, cohort, bucket, cells)));
  }

  @Override
  public boolean ignoresCopies() {
    return !countsEvents && !isDetail;
  }

  private List<@Nullable Object> row(
      List<String> segment, int cohort, int bucket, Map<Cell, Tally> cells) {
    long size = requireNonNull(cells.get(new Cell(cohort, SIZE))).count();
    Tally returns = cells.getOrDefault(new Cell(cohort, bucket), new Tally());
    return new RowBuilder()
        .addAll(segment)
        .add(timeline.label(cohort))
        .add(bucket)
        .add(countsEvents ? returns.sum() : (double) returns.count())
        .add((double) returns.count() / size)
        .add(size)
        .build();
  }

  private int bucketsBegun(int cohort) {
    long start = cohort == 0 ? timeline.start() : timeline.endOf(cohort - 1);
    return Math.min(
        buckets.size(), 1 + buckets.of(start, Math.max(start, calendar.now().toEpochMilli())));
  }

  private static Unbounded modeOf(QuerySettings settings, OptionScope scope) {
    Unbounded given = settings.find(RetentionGrammar.UNBOUNDED_MODE).orElse(Unbounded.NONE);
    if (!settings.get(RetentionGrammar.CUMULATIVE)) {
      return given;
    }
    if (given != Unbounded.NONE && given != Unbounded.CARRY_FORWARD) {
      throw scope
          .in(RetentionGrammar.CUMULATIVE)
          .refuse("goes with " + Spelling.of(given) + " in a way that Mixpanel does not document");
    }
    return Unbounded.CARRY_FORWARD;
  }

  /** A birth, and the returns in each bucket. The last place holds those after all buckets. */
  private static final class Birth {
    final UserEvent event;
    final int cohort;
    final long[] returns;

    Birth(UserEvent event, int cohort, int buckets) {
      this.event = event;
      this.cohort = cohort;
      this.returns = new long[buckets + 1];
    }
  }

  private final class Births implements UserRules {
    private final UserState user;
    private final Results results;
    private final Deque<Birth> open = new ArrayDeque<>(2);

    /** Births whose buckets have passed wait here if later returns carry back to them. */
    private final List<Birth> past = new ArrayList<>();

    private int latestCohort = -1;
    private long returnsSoFar;

    Births(UserState user, Results results) {
      this.user = user;
      this.results = results;
    }

    @Override
    public void accept(UserEvent event) {
      if (user.isAnonymous() || !where.test(user, event)) {
        return;
      }
      if (returned.matches(user, event)) {
        addReturn(event);
      }
      int cohort = timeline.indexOf(event.time());
      if (cohort > latestCohort && cohort < timeline.size() && born.matches(user, event)) {
        latestCohort = cohort;
        open.add(new Birth(event, cohort, buckets.size()));
      }
    }

    @Override
    public void finish() {
      past.forEach(birth -> birth.returns[buckets.size()] += returnsSoFar);
      past.forEach(this::count);
      open.forEach(this::count);
    }

    private void addReturn(UserEvent event) {
      long time = event.time();
      while (!open.isEmpty() && buckets.of(open.getFirst().event.time(), time) == buckets.size()) {
        retire(open.removeFirst());
      }
      returnsSoFar++;
      for (Birth birth : open) {
        if (event.micros() > birth.event.micros()) {
          birth.returns[buckets.of(birth.event.time(), time)]++;
        }
      }
    }

    private void retire(Birth birth) {
      if (mode == Unbounded.CARRY_BACK) {
        birth.returns[buckets.size()] = -returnsSoFar;
        past.add(birth);
      } else {
        count(birth);
      }
    }

    private void count(Birth birth) {
      long[] returns = carried(birth.returns);
      UserEvent event = birth.event;
      for (List<String> segment :
          breakdowns.distinctSegmentsOf(user, event.properties(), event.time())) {
        if (!isDetail) {
          results.tally(segment, new Cell(birth.cohort, SIZE)).add(1);
        }
        for (int bucket = 0; bucket < buckets.size(); bucket++) {
          if (returns[bucket] > 0) {
            count(birth, segment, bucket, returns[bucket]);
          }
        }
      }
    }

    private void count(Birth birth, List<String> segment, int bucket, long returns) {
      if (!isDetail) {
        results.tally(segment, new Cell(birth.cohort, bucket)).add((double) returns);
      } else if (bucket < bucketsBegun(birth.cohort)) {
        results.addRow(
            new RowBuilder()
                .add(user.id())
                .addAll(segment)
                .add(timeline.label(birth.cohort))
                .add(bucket)
                .add(Instant.ofEpochMilli(birth.event.time()))
                .add(returns)
                .build());
      }
    }

    private long[] carried(long[] returns) {
      if (mode == Unbounded.CONSECUTIVE_FORWARD && born.name().equals(returned.name())) {
        returns[0] = Math.max(1, returns[0]); // The birth starts the streak.
      }
      for (int i = 1; mode != Unbounded.NONE && i < returns.length; i++) {
        switch (mode) {
          case CARRY_FORWARD -> returns[i] += returns[i - 1];
          case CARRY_BACK -> returns[returns.length - 1 - i] += returns[returns.length - i];
          default -> returns[i] = returns[i - 1] == 0 ? 0 : returns[i];
        }
      }
      return returns;
    }
  }
}
