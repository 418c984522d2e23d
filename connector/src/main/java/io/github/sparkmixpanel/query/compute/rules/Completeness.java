package io.github.sparkmixpanel.query.compute.rules;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultType;
import io.github.sparkmixpanel.option.DistinctNames;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.query.compute.ProjectCalendar;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.RetentionGrammar;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import io.github.sparkmixpanel.support.Lists;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells from a report's row, of either engine, whether the time that it covers has ended. */
public final class Completeness {
  public static final String COLUMN = "is_complete";

  private final QuerySettings settings;
  private final ProjectCalendar calendar;
  private final List<DateRange> periods;
  private final List<ResultColumn> columns;
  private final RetentionBuckets buckets;

  // The places of the columns that tell the time; -1 for those that the report lacks.
  private final int dayAt;
  private final int hourAt;
  private final int cohortAt;
  private final int bucketAt;
  private final int sessionEndAt;

  public Completeness(QuerySettings settings, List<ResultColumn> columns, Instant now) {
    CoveredDays dates = CoveredDays.of(settings, now);
    this.settings = settings;
    this.calendar = dates.calendar();
    this.periods = dates.periods();
    this.columns = columns;
    this.buckets = new RetentionBuckets(settings, calendar);
    this.dayAt = columns.indexOf(ResultType.DATE.named("date"));
    this.hourAt = columns.indexOf(ResultType.TIMESTAMP.named("date"));
    this.cohortAt = columns.indexOf(ResultType.DATE.named("cohort_date"));
    this.bucketAt = columns.indexOf(ResultType.INT.named("bucket"));
    this.sessionEndAt = columns.indexOf(ResultType.TIMESTAMP.named(SessionRules.END));
  }

  /** Returns the report's columns, and then this one. A breakdown of its name keeps the name. */
  public static List<ResultColumn> addedTo(List<ResultColumn> columns) {
    String name = DistinctNames.of(List.of(COLUMN), Lists.map(columns, ResultColumn::name)).get(0);
    return Lists.plus(columns, List.of(ResultType.BOOLEAN.named(name)));
  }

  public List<@Nullable Object> addedToRow(List<@Nullable Object> row) {
    return new RowBuilder().addAll(row).add(hasEnded(row)).build();
  }

  /** Returns whether the row is of a date or a bucket, and not of the whole range. */
  public boolean hasOwnTime(List<@Nullable Object> row) {
    return IntStream.of(dayAt, hourAt, cohortAt).anyMatch(place -> valueAt(place, row) != null);
  }

  public boolean hasEnded(List<@Nullable Object> row) {
    boolean isComparison =
        periods.size() > 1 && CoveredDays.PERIOD_NAMES.get(1).equals(row.get(columns.size() - 1));
    long endOfRange = calendar.endOf(periods.get(isComparison ? 1 : 0).last());
    if (valueAt(cohortAt, row) instanceof LocalDate cohort
        && valueAt(bucketAt, row) instanceof Integer bucket) {
      return buckets.hasEnded(
          bucket,
          Math.min(endOfRange, endOf(cohort, settings.get(RetentionGrammar.RETENTION_UNIT))));
    }
    return Math.min(endOfRange, endOfInterval(row)) <= calendar.now().toEpochMilli();
  }

  private long endOfInterval(List<@Nullable Object> row) {
    if (valueAt(dayAt, row) instanceof LocalDate day) {
      return endOf(day, settings.get(SharedGrammar.UNIT));
    }
    if (valueAt(hourAt, row) instanceof Instant hour) {
      return hour.plus(Duration.ofHours(1)).toEpochMilli();
    }
    if (valueAt(sessionEndAt, row) instanceof Instant last) {
      return Math.min(
          last.plus(settings.get(EngineGrammar.SESSION_TIMEOUT)).toEpochMilli(),
          endOf(calendar.dayOf(last.toEpochMilli()), Unit.DAY));
    }
    return Long.MAX_VALUE;
  }

  private long endOf(LocalDate firstDay, Unit unit) {
    return calendar.startOf(ProjectCalendar.plus(firstDay, 1, unit));
  }

  private static @Nullable Object valueAt(int place, List<@Nullable Object> row) {
    return place < 0 ? null : row.get(place);
  }
}
