package io.github.sparkmixpanel.sync.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeletionGuardTest {
  private static final LocalDate TODAY = LocalDate.of(2026, 6, 30);
  private static final SyncState NEW =
      SyncState.of(new SyncSettings(1L, LocalDate.EPOCH, 5, RowOptions.NONE));

  @ParameterizedTest(name = "{0} days old, {2} of {1} missing, allowed {3}: {4}")
  @CsvSource({
    "1, 20, 10, false, READ",
    "1, 20, 11, false, HELD",
    "1, 100, 20, false, READ",
    "1, 100, 21, false, HELD",
    "90, 100, 21, false, HELD",
    "90, 100, 21, true, READ",
    "5, 1, 1, false, HELD_EMPTY",
    "5, 1, 1, true, READ",
    "6, 1, 1, false, ARCHIVED",
    "6, 1, 1, true, ARCHIVED",
    "90, 0, 0, false, READ"
  })
  void aDayIsJudgedByWhatItLacks(
      int age, int stored, int missing, boolean allowsDeletes, DayStatus verdict) {
    assertThat(judge(allowsDeletes, Map.of(TODAY.minusDays(age), lacking(missing, stored, false))))
        .containsExactly(verdict);
  }

  @Test
  void aDayThatHasBegunToExpireIsArchived() {
    assertThat(judge(true, Map.of(TODAY.minusYears(2), lacking(1, 100, true))))
        .containsExactly(DayStatus.ARCHIVED);
  }

  @Test
  void anEmptyDayAfterAHeldOneIsHeld() {
    Map<LocalDate, DayComparison> cutOff =
        Map.of(
            TODAY.minusDays(32), lacking(100, 100, false),
            TODAY.minusDays(31), lacking(50, 100, false),
            TODAY.minusDays(30), lacking(100, 100, false));

    assertThat(judge(false, cutOff))
        .containsExactly(DayStatus.ARCHIVED, DayStatus.HELD, DayStatus.HELD_EMPTY);
  }

  @Test
  void aHeldAnswerDeletesNothingOnItsOtherDays() {
    Map<LocalDate, DayComparison> answer =
        Map.of(
            TODAY.minusDays(3), lacking(5, 10, false),
            TODAY.minusDays(2), lacking(50, 100, false),
            TODAY.minusDays(1), lacking(0, 100, false));

    assertThat(judge(false, answer))
        .containsExactly(DayStatus.HELD, DayStatus.HELD, DayStatus.READ);
  }

  @Test
  void theEmptyDaysAfterALateCutAreHeld() {
    Map<LocalDate, DayComparison> cutOff =
        Map.of(
            TODAY.minusDays(31),
            lacking(15, 100, false),
            TODAY.minusDays(30),
            lacking(100, 100, false));

    assertThat(judge(false, cutOff)).containsExactly(DayStatus.HELD, DayStatus.HELD_EMPTY);
  }

  @Test
  void anArchivedDayKeepsItsRowsWhateverAnswerSpansIt() {
    LocalDate day = TODAY.minusDays(30);
    SyncState archived =
        NEW.with(Map.of(day, new SyncedDay(DayStatus.ARCHIVED, Instant.EPOCH, DayContent.NONE)));

    assertThat(
            new DeletionGuard(TODAY, 5, Consent.TO_ALL)
                .judge(new TreeMap<>(Map.of(day, lacking(99, 100, false))), archived))
        .containsEntry(day, DayStatus.ARCHIVED);
  }

  @ParameterizedTest(name = "{0} before, and now {1} of 100 missing: {2}")
  @CsvSource({"HELD, 50, READ", "HELD, 100, HELD_EMPTY", "HELD_EMPTY, 100, READ", "READ, 50, HELD"})
  void consentReachesOnlyWhatWasHeld(DayStatus before, int missing, DayStatus verdict) {
    SyncState state =
        NEW.with(Map.of(TODAY, new SyncedDay(before, Instant.EPOCH, DayContent.NONE)));

    assertThat(
            new DeletionGuard(TODAY, 5, Consent.TO_WHAT_IS_HELD)
                .judge(new TreeMap<>(Map.of(TODAY, lacking(missing, 100, false))), state))
        .containsEntry(TODAY, verdict);
  }

  private static Collection<DayStatus> judge(
      boolean allowsDeletes, Map<LocalDate, DayComparison> answer) {
    return new DeletionGuard(TODAY, 5, allowsDeletes ? Consent.TO_ALL : Consent.NONE)
        .judge(new TreeMap<>(answer), NEW)
        .values();
  }

  private static DayComparison lacking(int missing, int stored, boolean lacksStart) {
    return new DayComparison(stored, stored - missing, 0, 0, missing, 0, lacksStart);
  }
}
