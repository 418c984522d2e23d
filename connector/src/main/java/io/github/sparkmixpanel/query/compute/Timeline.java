package io.github.sparkmixpanel.query.compute;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.query.Unit;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A range cut into intervals. Each holds its start but not its end, and the outer two are clipped.
 */
public final class Timeline {
  /** The start of each interval, and the end of the last. */
  private final long[] borders;

  private final IntFunction<@Nullable Object> labels;

  private Timeline(long[] borders, IntFunction<@Nullable Object> labels) {
    this.borders = borders;
    this.labels = labels;
  }

  /** One interval, with no label. */
  public static Timeline whole(DateRange dates, ProjectCalendar calendar) {
    return new Timeline(
        new long[] {calendar.startOf(dates.first()), calendar.endOf(dates.last())}, any -> null);
  }

  public static Timeline of(DateRange dates, Unit unit, ProjectCalendar calendar) {
    return reachingBack(0, dates, unit, calendar);
  }

  /** Begins so many whole intervals before the one that holds the first day. */
  public static Timeline reachingBack(
      int extra, DateRange dates, Unit unit, ProjectCalendar calendar) {
    long start = calendar.startOf(dates.first());
    long end = calendar.endOf(dates.last());
    if (unit == Unit.HOUR) {
      long hour = ProjectCalendar.millis(1, unit);
      long[] hours =
          withEnd(
              LongStream.iterate(start - extra * hour, time -> time < end, time -> time + hour),
              end);
      return new Timeline(hours, i -> Instant.ofEpochMilli(hours[i]));
    }
    List<LocalDate> firstDays =
        Stream.iterate(
                ProjectCalendar.plus(calendar.floor(dates.first(), unit), -extra, unit),
                day -> !day.isAfter(dates.last()),
                day -> ProjectCalendar.plus(day, 1, unit))
            .toList();
    long[] borders = withEnd(firstDays.stream().mapToLong(calendar::startOf), end);
    borders[0] = extra == 0 ? start : borders[0];
    return new Timeline(borders, firstDays::get);
  }

  public int size() {
    return borders.length - 1;
  }

  public long start() {
    return borders[0];
  }

  public long end() {
    return borders[size()];
  }

  public long endOf(int interval) {
    return borders[interval + 1];
  }

  public boolean contains(long time) {
    return time >= start() && time < end();
  }

  /** Returns -1 before the first interval, and {@link #size} after the last. */
  public int indexOf(long time) {
    int found = Arrays.binarySearch(borders, time);
    return found >= 0 ? found : -found - 2;
  }

  /**
   * Returns the first day of the interval's week or month, or the instant at which its hour begins.
   */
  public @Nullable Object label(int interval) {
    return labels.apply(interval);
  }

  private static long[] withEnd(LongStream starts, long end) {
    return LongStream.concat(starts, LongStream.of(end)).toArray();
  }
}
