package io.github.sparkmixpanel.client.export;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Days of the calendar, both ends included. */
public record DateRange(LocalDate first, LocalDate last) implements Serializable {
  /** Returns empty if the first day is after the last. */
  public static Optional<DateRange> between(LocalDate first, LocalDate last) {
    return first.isAfter(last) ? Optional.empty() : Optional.of(new DateRange(first, last));
  }

  /** Joins days, given in order, into runs of consecutive ones. */
  public static List<DateRange> runsOf(List<LocalDate> days) {
    return join(days, (run, day) -> day.equals(run.last().plusDays(1)));
  }

  /** Returns the same runs as text. */
  public static List<String> describeRuns(List<LocalDate> days) {
    return runsOf(days).stream().map(DateRange::toString).toList();
  }

  /** Joins days, given in order. A day that may not extend the latest range starts a new one. */
  static List<DateRange> join(List<LocalDate> days, BiPredicate<DateRange, LocalDate> mayExtend) {
    Deque<DateRange> ranges = new ArrayDeque<>();
    for (LocalDate day : days) {
      boolean extend = !ranges.isEmpty() && mayExtend.test(ranges.getLast(), day);
      ranges.add(new DateRange(extend ? ranges.removeLast().first() : day, day));
    }
    return List.copyOf(ranges);
  }

  public static int daysIn(List<DateRange> ranges) {
    return ranges.stream().mapToInt(DateRange::days).sum();
  }

  public boolean contains(LocalDate day) {
    return !day.isBefore(first) && !day.isAfter(last);
  }

  public boolean overlaps(DateRange other) {
    return !first.isAfter(other.last) && !last.isBefore(other.first);
  }

  public Stream<LocalDate> stream() {
    return Stream.iterate(first, this::contains, day -> day.plusDays(1));
  }

  public int days() {
    return Math.toIntExact(ChronoUnit.DAYS.between(first, last) + 1);
  }

  /** Returns the shortest range that covers both. */
  public DateRange span(DateRange other) {
    return new DateRange(
        first.isBefore(other.first) ? first : other.first,
        last.isAfter(other.last) ? last : other.last);
  }

  /** Cuts the range into ranges of a fixed length; the last may be shorter. */
  List<DateRange> splitEvery(int days) {
    return IntStream.iterate(0, start -> start < days(), start -> start + days)
        .mapToObj(start -> slice(start, Math.min(start + days, days())))
        .toList();
  }

  /** Cuts the range into ranges whose lengths differ by at most a day. */
  List<DateRange> splitInto(int ranges) {
    return IntStream.range(0, ranges)
        .mapToObj(i -> slice(boundary(i, ranges), boundary(i + 1, ranges)))
        .toList();
  }

  private int boundary(int index, int ranges) {
    return (int) ((long) index * days() / ranges);
  }

  private DateRange slice(int start, int end) {
    return new DateRange(first.plusDays(start), first.plusDays(end - 1));
  }

  @Override
  public String toString() {
    return first + " to " + last;
  }
}
