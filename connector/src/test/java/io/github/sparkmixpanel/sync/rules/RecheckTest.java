package io.github.sparkmixpanel.sync.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.client.export.DateRange;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class RecheckTest {
  private static final LocalDate TODAY = LocalDate.of(2026, 6, 30);
  private static final List<DateRange> LOOK_BACK =
      List.of(new DateRange(TODAY.minusDays(6), TODAY));

  private SyncState state = SyncState.of(new SyncSettings(1L, LocalDate.EPOCH, 5, RowOptions.NONE));

  @Test
  void everyDayOfAYearHasItsTurnWithinFourteenRuns() {
    DateRange year = new DateRange(TODAY.minusDays(365), TODAY.minusDays(7));
    note(year, DayStatus.READ, 0);
    Set<LocalDate> rechecked = new HashSet<>();

    for (int run = 1; run <= 14; run++) {
      DateRange days = next(28).orElseThrow();
      assertThat(days.days()).isLessThanOrEqualTo(28);
      days.stream().forEach(rechecked::add);
      note(days, DayStatus.READ, run);
    }

    assertThat(rechecked).hasSameElementsAs(year.stream().toList());
  }

  @Test
  void daysThatMayHaveExpiredHaveNoTurn() {
    note(new DateRange(TODAY.minusYears(3), TODAY), DayStatus.READ, 0);

    assertThat(next(28).orElseThrow().first()).isEqualTo(TODAY.minusYears(2).plusDays(2));
  }

  @Test
  void archivedDaysHaveNoTurn() {
    note(new DateRange(TODAY.minusDays(60), TODAY), DayStatus.ARCHIVED, 0);
    DateRange left = new DateRange(TODAY.minusDays(10), TODAY.minusDays(7));
    note(left, DayStatus.READ, 1);

    assertThat(next(28)).contains(left);
  }

  @Test
  void zeroTurnsItOff() {
    note(new DateRange(TODAY.minusDays(60), TODAY), DayStatus.READ, 0);

    assertThat(next(0)).isEmpty();
  }

  private Optional<DateRange> next(int days) {
    return new Recheck(state, LOOK_BACK, days, TODAY, TODAY).days();
  }

  private void note(DateRange days, DayStatus status, int run) {
    SyncedDay synced = new SyncedDay(status, Instant.ofEpochSecond(run), DayContent.NONE);
    state = state.with(days.stream().collect(Collectors.toMap(day -> day, day -> synced)));
  }
}
