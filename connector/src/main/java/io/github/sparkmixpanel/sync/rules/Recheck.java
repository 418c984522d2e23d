package io.github.sparkmixpanel.sync.rules;

import static java.util.stream.Collectors.toCollection;

import io.github.sparkmixpanel.client.export.DateRange;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Chooses the older days that a run reads again. One request gives only days that are neighbours.
 */
final class Recheck {
  private final SyncState state;
  private final List<DateRange> due;
  private final int mostDays;
  private final NavigableSet<LocalDate> candidates;

  Recheck(SyncState state, List<DateRange> due, int mostDays, LocalDate today, LocalDate lastDay) {
    this.state = state;
    this.due = due;
    this.mostDays = mostDays;
    this.candidates =
        state.daysThatAre(DayStatus.READ).stream()
            .filter(day -> !Retention.mayHaveEnded(day, today) && !day.isAfter(lastDay))
            .filter(day -> fits(new DateRange(day, day)))
            .collect(toCollection(TreeSet::new));
  }

  /** Starts at the day that was read longest ago, and grows towards the neighbour that was. */
  Optional<DateRange> days() {
    Optional<DateRange> chosen = Optional.empty();
    Optional<LocalDate> next = longestAgo(candidates.stream());
    while (next.isPresent()) {
      DateRange day = new DateRange(next.get(), next.get());
      DateRange range = chosen.map(day::span).orElse(day);
      chosen = Optional.of(range);
      next =
          longestAgo(
              Stream.of(candidates.lower(range.first()), candidates.higher(range.last()))
                  .filter(Objects::nonNull)
                  .filter(neighbour -> fits(range.span(new DateRange(neighbour, neighbour)))));
    }
    return chosen;
  }

  private boolean fits(DateRange range) {
    return range.days() <= mostDays && due.stream().noneMatch(range::overlaps);
  }

  private Optional<LocalDate> longestAgo(Stream<LocalDate> days) {
    return days.min(
        Comparator.comparing((LocalDate day) -> state.day(day).orElseThrow().checkedAt())
            .thenComparing(Comparator.naturalOrder()));
  }
}
