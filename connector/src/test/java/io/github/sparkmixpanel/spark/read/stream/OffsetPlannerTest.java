package io.github.sparkmixpanel.spark.read.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.testing.Exports;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;

class OffsetPlannerTest {
  private static final LocalDate FROM = LocalDate.of(2026, 1, 1);
  private static final Instant START = Instant.parse("2026-01-20T23:00:00Z");
  private static final DateSpec TODAY = new DateSpec.DaysAgo(0);
  private static final int LOOKBACK = 3;

  private record Stored(LocalDate day, Instant processed, ExportedEvent event) {}

  /**
   * Whatever the triggers, pauses and batch sizes, each event within the look-back is in one batch.
   */
  @net.jqwik.api.Property(tries = 200, seed = "8")
  void everyEventIsInExactlyOneBatch(@ForAll long seed) {
    Random random = new Random(seed);
    ZoneId zone = ZoneOffset.ofHours(random.nextInt(25) - 12);
    List<Stored> events = Stream.generate(() -> stored(random, zone)).limit(200).toList();
    OffsetPlanner planner =
        new OffsetPlanner(
            FROM, TODAY, zone, LOOKBACK, Duration.ofHours(1), Duration.ofMinutes(2), 1L);
    List<Stored> delivered = new ArrayList<>();
    Optional<EventOffset> at = Optional.empty();

    for (Instant now = START; at.map(p -> p.through().isBefore(FROM.plusDays(60))).orElse(true); ) {
      EventOffset end =
          planner.next(at, now, 1 + random.nextInt(9), random.nextBoolean()).orElseThrow();
      for (ProcessingWindow window :
          ProcessingWindow.between(at, EventOffset.parse(end.json()), zone)) {
        assertThat(window.dates().last()).isBeforeOrEqualTo(LocalDate.ofInstant(now, zone));
        events.stream()
            .filter(e -> window.dates().contains(e.day()) && window.contains(e.event()))
            .forEach(delivered::add);
      }
      at = Optional.of(end);
      now = now.plusSeconds(List.of(1, 100, 4000, 90_000, 900_000).get(random.nextInt(5)));
    }

    assertThat(delivered).containsExactlyInAnyOrderElementsOf(events);
  }

  /** The look-back changes between runs, so days close and open again. */
  @net.jqwik.api.Property(tries = 200, seed = "9")
  void whatWasImportedBeforeTheStartComesOnceAndNothingTwice(@ForAll long seed) {
    Random random = new Random(seed);
    ZoneId zone = ZoneOffset.ofHours(random.nextInt(25) - 12);
    List<Stored> events =
        Stream.generate(
                () ->
                    stored(
                        START.minusSeconds(random.nextInt(19 * 86_400)),
                        START.plusSeconds(random.nextInt(14_400) - 7200),
                        zone))
            .limit(200)
            .toList();
    boolean changes = random.nextBoolean();
    List<Stored> delivered = new ArrayList<>();

    Optional<EventOffset> at = Optional.empty();
    for (Instant now = START;
        now.isBefore(START.plusSeconds(40_000));
        now = now.plusSeconds(random.nextInt(1500))) {
      int lookback = changes && random.nextBoolean() ? 30 : LOOKBACK;
      OffsetPlanner planner =
          new OffsetPlanner(
              FROM, TODAY, zone, lookback, Duration.ofHours(1), Duration.ofMinutes(2), 1L);
      EventOffset end = planner.next(at, now, 1 + random.nextInt(9), true).orElseThrow();
      for (ProcessingWindow window :
          ProcessingWindow.between(at, EventOffset.parse(end.json()), zone)) {
        events.stream()
            .filter(e -> window.dates().contains(e.day()) && window.contains(e.event()))
            .forEach(delivered::add);
      }
      at = Optional.of(end);
    }

    assertThat(delivered).doesNotHaveDuplicates();
    if (!changes) {
      assertThat(delivered)
          .containsAll(events.stream().filter(e -> e.processed().isBefore(START)).toList());
    }
  }

  @Test
  void aRelativeLastDayMovesWithTheClock() {
    OffsetPlanner planner =
        new OffsetPlanner(
            FROM,
            new DateSpec.DaysAgo(1),
            ZoneOffset.UTC,
            LOOKBACK,
            Duration.ZERO,
            Duration.ZERO,
            null);

    Optional<EventOffset> tonight = planner.next(Optional.empty(), START, 99, true);
    Optional<EventOffset> tomorrow = planner.next(tonight, START.plusSeconds(7200), 99, true);

    assertThat(tonight.orElseThrow().through()).isEqualTo("2026-01-19");
    assertThat(tomorrow.orElseThrow().through()).isEqualTo("2026-01-20");
  }

  @Test
  void aStreamThatHasCaughtUpWaits() {
    OffsetPlanner open =
        new OffsetPlanner(
            FROM, TODAY, ZoneOffset.UTC, LOOKBACK, Duration.ZERO, Duration.ofMinutes(2), null);
    Optional<EventOffset> caughtUp = open.next(Optional.empty(), START, 99, true);

    assertThat(open.next(caughtUp, START.plusSeconds(119), 99, true)).isEqualTo(caughtUp);
    assertThat(open.next(caughtUp, START.plusSeconds(120), 99, true)).isNotEqualTo(caughtUp);
    assertThat(open.next(caughtUp, START.minusSeconds(999_999), 99, false)).isEqualTo(caughtUp);
  }

  @Test
  void aStreamThatHasEndedStops() {
    OffsetPlanner bounded =
        new OffsetPlanner(
            FROM,
            new DateSpec.Fixed(FROM),
            ZoneOffset.UTC,
            LOOKBACK,
            Duration.ZERO,
            Duration.ZERO,
            null);
    Optional<EventOffset> ended = bounded.next(Optional.empty(), START, 99, true);

    assertThat(bounded.next(ended, START.plusSeconds(999), 99, true)).isEqualTo(ended);
  }

  /** From an hour early, as a wrong clock makes it, to as late as the look-back allows. */
  private static Stored stored(Random random, ZoneId zone) {
    Instant time = FROM.atStartOfDay(zone).toInstant().plusSeconds(random.nextInt(40 * 86_400));
    Instant processed = time.plusSeconds(random.nextInt(LOOKBACK * 86_400) - 3600);
    boolean saysWhen = processed.isAfter(START.minusSeconds(86_400 * 9)) || random.nextBoolean();
    return stored(time, saysWhen ? processed : null, zone);
  }

  private static Stored stored(Instant time, Instant processed, ZoneId zone) {
    String line =
        Exports.event(
            "E",
            "{\"time\":"
                + LocalDateTime.ofInstant(time, zone).toInstant(ZoneOffset.UTC).toEpochMilli()
                + (processed != null
                    ? ",\"mp_processing_time_ms\":" + processed.toEpochMilli()
                    : "")
                + "}");
    try (EventStream one = Exports.streamOf(line)) {
      return new Stored(LocalDate.ofInstant(time, zone), processed, one.next());
    }
  }
}
