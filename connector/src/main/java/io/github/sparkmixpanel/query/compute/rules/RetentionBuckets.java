package io.github.sparkmixpanel.query.compute.rules;

import io.github.sparkmixpanel.query.RetentionQuery;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.query.compute.ProjectCalendar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.RetentionGrammar;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Finds the bucket of a return: by the time since the birth, or by the calendar. */
final class RetentionBuckets {
  private static final int LAST_BUCKET = 60;

  private final ProjectCalendar calendar;
  private final Unit unit;
  private final long unitMillis;
  private final boolean followsCalendar;

  /** After how many units each bucket begins, and the last one ends. */
  private final long[] borders;

  RetentionBuckets(QuerySettings settings, ProjectCalendar calendar) {
    this.calendar = calendar;
    this.unit = settings.get(RetentionGrammar.RETENTION_UNIT);
    this.unitMillis = ProjectCalendar.millis(1, unit);
    this.followsCalendar =
        settings.get(RetentionGrammar.ALIGNMENT) == RetentionQuery.Alignment.INTERVAL_START;
    List<Integer> given = settings.get(RetentionGrammar.BUCKET_SIZES);
    List<Integer> widths = given.isEmpty() ? Collections.nCopies(LAST_BUCKET + 1, 1) : given;
    borders = new long[widths.size() + 1];
    for (int i = 0; i < widths.size(); i++) {
      borders[i + 1] = borders[i] + widths.get(i);
    }
  }

  int size() {
    return borders.length - 1;
  }

  /** Returns {@link #size} for a time after the last bucket. */
  int of(long birth, long time) {
    int found = Arrays.binarySearch(borders, unitsBetween(birth, time));
    return found >= 0 ? found : -found - 2;
  }

  /** Returns whether this bucket has ended for all who were born before that time. */
  boolean hasEnded(int bucket, long birthsEnd) {
    long now = calendar.now().toEpochMilli();
    // Without bucket_sizes, Mixpanel may give more buckets than Spark does.
    long units = bucket < size() ? borders[bucket + 1] : borders[size()] + 1L + bucket - size();
    return birthsEnd <= now && unitsBetween(birthsEnd - 1, now) >= units;
  }

  /** Returns a time by which every bucket of those born before this one has ended, or now. */
  long endAfter(long birthsEnd) {
    long units = borders[size()];
    long now = calendar.endOf(calendar.today());
    if (birthsEnd >= now || of(birthsEnd - 1, now) < size()) {
      return Math.max(birthsEnd, now);
    }
    return followsCalendar
        ? calendar.startOf(
            ProjectCalendar.plus(calendar.floor(calendar.dayOf(birthsEnd - 1), unit), units, unit))
        : birthsEnd + units * unitMillis;
  }

  private long unitsBetween(long birth, long time) {
    return followsCalendar ? bordersCrossed(birth, time) : (time - birth) / unitMillis;
  }

  private long bordersCrossed(long birth, long time) {
    LocalDate from = calendar.floor(calendar.dayOf(birth), unit);
    LocalDate to = calendar.dayOf(time);
    return (unit == Unit.MONTH
            ? ChronoUnit.MONTHS
            : unit == Unit.WEEK ? ChronoUnit.WEEKS : ChronoUnit.DAYS)
        .between(from, to);
  }
}
