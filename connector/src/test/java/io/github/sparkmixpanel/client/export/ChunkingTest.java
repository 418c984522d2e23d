package io.github.sparkmixpanel.client.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.time.Period;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChunkingTest {
  private static final LocalDate START = LocalDate.of(2023, 1, 1);

  @Property(seed = "2", tries = 500)
  void chunksCoverEveryDayOnceWithinTheBudget(
      @ForAll @IntRange(min = 1, max = 4000) int days,
      @ForAll @IntRange(max = 100) int workersOrNone) {
    List<DateRange> chunks =
        new Chunking(null, workersOrNone == 0 ? null : workersOrNone).split(range(days));

    assertThat(chunks.stream().flatMap(c -> c.first().datesUntil(c.last().plusDays(1))).toList())
        .isEqualTo(START.datesUntil(START.plusDays(days)).toList());
    assertThat(chunks)
        .allMatch(chunk -> chunk.days() >= 1 && chunk.days() <= 100)
        .hasSizeLessThanOrEqualTo(Math.max(30, (days + 99) / 100));
  }

  @ParameterizedTest
  @CsvSource({"31,,,5", "1096,,,30", "90,,10,10", "31,,10,10", "3,,10,3", "90,,4,12", "90,1,10,90"})
  void theCountFollowsTheOptions(int days, Integer chunkDays, Integer workers, int expected) {
    assertThat(new Chunking(chunkDays, workers).split(range(days))).hasSize(expected);
  }

  private static DateRange range(int days) {
    return new DateRange(START, START.plusDays(days - 1));
  }

  @Test
  void scatteredDaysAreCoveredWithinOneScansBudget() {
    List<LocalDate> days =
        LocalDate.of(2025, 1, 1).datesUntil(LocalDate.of(2026, 1, 1), Period.ofDays(8)).toList();

    List<DateRange> chunks = new Chunking(null, null).cover(days);

    assertThat(chunks).hasSize(23);
    assertThat(chunks.stream().flatMap(DateRange::stream))
        .doesNotHaveDuplicates()
        .containsAll(days);
  }
}
