package io.github.sparkmixpanel.sync.rules;

import java.time.LocalDate;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Decides whether an answer may delete the stored rows that it lacks. It may only on a day that
 * comes out as {@link DayStatus#READ}.
 */
public record DeletionGuard(LocalDate today, int lookbackDays, Consent consent) {
  private static final int FEW_EVENTS = 10;
  private static final int SMALL_SHARE = 5;

  /** Judges the days of one answer. */
  public NavigableMap<LocalDate, DayStatus> judge(
      NavigableMap<LocalDate, DayComparison> answer, SyncState before) {
    NavigableMap<LocalDate, DayStatus> verdicts = new TreeMap<>();
    Optional<LocalDate> cut =
        possibleCut(answer).filter(day -> !consent.covers(day, /* isEmpty= */ false, before));
    answer.forEach(
        (day, comparison) -> {
          DayStatus verdict = judge(day, comparison, before);
          // Days expire in order, so an empty day after a short one points to a faulty answer.
          boolean isDoubtful =
              verdict == DayStatus.ARCHIVED
                  && (verdicts.values().stream().anyMatch(DayStatus::isHeld)
                      || cut.filter(day::isAfter).isPresent());
          if (before.is(day, DayStatus.ARCHIVED) && comparison.missing() > 0) {
            // A request for its neighbours has brought it along.
            verdicts.put(day, DayStatus.ARCHIVED);
          } else {
            verdicts.put(day, isDoubtful ? DayStatus.HELD_EMPTY : verdict);
          }
        });
    if (verdicts.values().stream().anyMatch(DayStatus::isHeld)) {
      // An answer that is too short on one day is not trusted with small deletions on the others.
      answer.forEach(
          (day, comparison) -> {
            if (comparison.missing() > 0 && !consent.covers(day, /* isEmpty= */ false, before)) {
              verdicts.replace(day, DayStatus.READ, DayStatus.HELD);
            }
          });
    }
    return verdicts;
  }

  /** Returns the answer's last day with events, if that lacks any. */
  private Optional<LocalDate> possibleCut(NavigableMap<LocalDate, DayComparison> answer) {
    return answer.descendingMap().entrySet().stream()
        .filter(day -> day.getValue().answered() > 0)
        .findFirst()
        .filter(last -> last.getValue().missing() > 0)
        .map(Map.Entry::getKey);
  }

  private DayStatus judge(LocalDate day, DayComparison comparison, SyncState before) {
    if (comparison.missing() == 0) {
      return DayStatus.READ;
    }
    boolean isEmpty = comparison.answered() == 0;
    boolean isExpiring = comparison.lacksStart() && Retention.mayHaveEnded(day, today);
    if (isExpiring || (isEmpty && day.isBefore(today.minusDays(lookbackDays)))) {
      return DayStatus.ARCHIVED;
    }
    boolean isShort =
        comparison.missing() > FEW_EVENTS
            && comparison.missing() * SMALL_SHARE > comparison.stored();
    if (!(isEmpty || isShort) || consent.covers(day, isEmpty, before)) {
      return DayStatus.READ;
    }
    return isEmpty ? DayStatus.HELD_EMPTY : DayStatus.HELD;
  }
}
