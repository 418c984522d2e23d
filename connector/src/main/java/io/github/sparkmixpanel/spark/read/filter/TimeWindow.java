package io.github.sparkmixpanel.spark.read.filter;

import java.io.Serializable;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.Filter;

/** The instants that filters let a timestamp column have, in milliseconds, both ends included. */
public record TimeWindow(long first, long last) implements Serializable {
  public static final TimeWindow ALWAYS = new TimeWindow(Long.MIN_VALUE, Long.MAX_VALUE);

  private static final TimeWindow NEVER = new TimeWindow(Long.MAX_VALUE, Long.MIN_VALUE);

  /** Longer than any step of daylight saving. */
  private static final Duration NEARBY = Duration.ofHours(3);

  public static TimeWindow of(String column, List<Filter> filters) {
    return filters.stream()
        .flatMap(
            filter ->
                Comparison.bound(filter, c -> of(column, c), TimeWindow::and, TimeWindow::or)
                    .stream())
        .reduce(ALWAYS, TimeWindow::and);
  }

  /** Returns whether the filter says nothing but that the column lies in a run of whole days. */
  public static boolean isWholeDays(String column, Filter filter, ZoneId zone) {
    return Comparison.of(filter)
        .filter(comparison -> comparison.operator() != Comparison.Operator.IN)
        .flatMap(comparison -> of(column, comparison))
        .filter(w -> w.first == Long.MIN_VALUE || isMidnight(w.first, zone))
        .filter(w -> w.last == Long.MAX_VALUE || isMidnight(w.last + 1, zone))
        .isPresent();
  }

  public boolean isEmpty() {
    return first > last;
  }

  public boolean contains(long millis) {
    return first <= millis && millis <= last;
  }

  public TimeWindow and(TimeWindow other) {
    return new TimeWindow(Math.max(first, other.first), Math.min(last, other.last));
  }

  /** Returns the first day of the zone's calendar that can hold an instant of this window. */
  public Optional<LocalDate> firstDay(ZoneId zone) {
    return first == Long.MIN_VALUE || isEmpty()
        ? Optional.empty()
        : daysAt(first, zone).min(Comparator.naturalOrder());
  }

  public Optional<LocalDate> lastDay(ZoneId zone) {
    return last == Long.MAX_VALUE || isEmpty()
        ? Optional.empty()
        : daysAt(last, zone).max(Comparator.naturalOrder());
  }

  private TimeWindow or(TimeWindow other) {
    return new TimeWindow(Math.min(first, other.first), Math.max(last, other.last));
  }

  /** Near a change of UTC offset, Mixpanel may put an instant in the day of either offset. */
  private static Stream<LocalDate> daysAt(long millis, ZoneId zone) {
    Instant instant = Instant.ofEpochMilli(millis);
    return Stream.of(instant.minus(NEARBY), instant.plus(NEARBY))
        .map(nearby -> LocalDate.ofInstant(instant, zone.getRules().getOffset(nearby)));
  }

  private static boolean isMidnight(long millis, ZoneId zone) {
    return LocalTime.ofInstant(Instant.ofEpochMilli(millis), zone).equals(LocalTime.MIDNIGHT);
  }

  private static Optional<TimeWindow> of(String column, Comparison comparison) {
    if (!comparison.column().equals(column)) {
      return Optional.empty();
    }
    return switch (comparison.operator()) {
      case AT_LEAST -> Optional.of(new TimeWindow(ceiling(comparison.value()), Long.MAX_VALUE));
      case GREATER -> Optional.of(new TimeWindow(floor(comparison.value()) + 1, Long.MAX_VALUE));
      case AT_MOST -> Optional.of(new TimeWindow(Long.MIN_VALUE, floor(comparison.value())));
      case LESS -> Optional.of(new TimeWindow(Long.MIN_VALUE, ceiling(comparison.value()) - 1));
      case IN ->
          Optional.of(
              comparison.values().stream()
                  .map(value -> new TimeWindow(ceiling(value), floor(value)))
                  .reduce(NEVER, TimeWindow::or));
      case NOT_EQUAL, NOT_NULL -> Optional.empty();
    };
  }

  private static long floor(Object literal) {
    return instant(literal).toEpochMilli();
  }

  private static long ceiling(Object literal) {
    return instant(literal).plusNanos(999_999).toEpochMilli();
  }

  private static Instant instant(Object literal) {
    return literal instanceof Timestamp timestamp ? timestamp.toInstant() : (Instant) literal;
  }
}
