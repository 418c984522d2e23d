package io.github.sparkmixpanel.sync.rules;

import io.github.sparkmixpanel.client.export.DateRange;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * All that a table remembers of its syncs.
 *
 * @param days those that have been asked for
 */
public record SyncState(SyncSettings settings, NavigableMap<LocalDate, SyncedDay> days) {
  /** Profiles are kept as if they were the events of this one day. */
  public static final LocalDate DAY_OF_PROFILES = LocalDate.EPOCH;

  public static SyncState of(SyncSettings settings) {
    return new SyncState(settings, new TreeMap<>());
  }

  public SyncState with(Map<LocalDate, SyncedDay> more) {
    NavigableMap<LocalDate, SyncedDay> all = new TreeMap<>(days);
    all.putAll(more);
    return new SyncState(settings, all);
  }

  public Optional<SyncedDay> day(LocalDate day) {
    return Optional.ofNullable(days.get(day));
  }

  public boolean is(LocalDate day, DayStatus status) {
    return day(day).filter(synced -> synced.status() == status).isPresent();
  }

  public List<LocalDate> heldDays() {
    return days.entrySet().stream()
        .filter(day -> day.getValue().status().isHeld())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Returns when the newest day was last read. */
  public Optional<Instant> lastRead() {
    return Optional.ofNullable(days.lastEntry()).map(day -> day.getValue().checkedAt());
  }

  public Set<LocalDate> daysWithRows() {
    return days.entrySet().stream()
        .filter(day -> day.getValue().content().rows() > 0)
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  public List<LocalDate> daysThatAre(DayStatus status) {
    return days.keySet().stream().filter(day -> is(day, status)).toList();
  }

  /**
   * Returns the time before which every change in Mixpanel has reached the table. Days that no
   * recheck reads would hold it back for good, so they count only if there are no others.
   */
  public Optional<Instant> oldestCheck() {
    Optional<LocalDate> lastRun =
        days.values().stream()
            .map(SyncedDay::checkedAt)
            .max(Comparator.naturalOrder())
            .map(this::dateOf);
    return oldestCheckAmong(day -> !Retention.mayHaveEnded(day, lastRun.orElseThrow()))
        .or(() -> oldestCheckAmong(day -> true));
  }

  /**
   * Returns the days without rows that are still to be read, that had rows, or that Mixpanel
   * refused.
   */
  public List<LocalDate> gaps(Set<LocalDate> daysWithRows) {
    return days.isEmpty()
        ? List.of()
        : new DateRange(settings.firstDay(), days.lastKey())
            .stream().filter(day -> !daysWithRows.contains(day) && !isKnownToBeEmpty(day)).toList();
  }

  /** A day is read until a request for it has begun after its look-back. */
  boolean isDue(LocalDate day) {
    SyncedDay synced = days.get(day);
    if (synced == null) {
      return true;
    }
    return switch (synced.status()) {
      case DUE, HELD, HELD_EMPTY -> true;
      case ARCHIVED -> false;
      case READ -> !day.isBefore(dateOf(synced.checkedAt()).minusDays(settings.lookbackDays()));
    };
  }

  private boolean isKnownToBeEmpty(LocalDate day) {
    return day(day)
        .filter(
            synced ->
                synced.status() != DayStatus.DUE
                    && synced.status() != DayStatus.ARCHIVED
                    && synced.content().rows() == 0)
        .isPresent();
  }

  private Optional<Instant> oldestCheckAmong(Predicate<LocalDate> counts) {
    return days.entrySet().stream()
        .filter(day -> day.getValue().status() != DayStatus.ARCHIVED && counts.test(day.getKey()))
        .map(day -> day.getValue().checkedAt())
        .min(Comparator.naturalOrder());
  }

  private LocalDate dateOf(Instant time) {
    return LocalDate.ofInstant(time, settings.zone());
  }
}
