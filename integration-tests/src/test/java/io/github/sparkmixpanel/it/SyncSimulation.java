package io.github.sparkmixpanel.it;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.Sync;
import io.github.sparkmixpanel.SyncResult;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Nights of a sync, while users merge, events come late, go or expire, answers are wrong, and runs
 * are interrupted or killed. The method is in docs/internals/testing.md.
 */
final class SyncSimulation {
  private static final long SEED = Long.getLong("soak.seed", 20_260_101);
  private static final LocalDate FIRST_DAY = LocalDate.of(2025, 3, 1);
  private static final int DAYS_KEPT = 40;

  /** What goes wrong in a night. */
  private enum Mishap {
    NONE,
    STORM,
    INTERRUPT,
    NO_RUN,
    KILL,
    DELETION_BY_HAND,
    RESTORE
  }

  private final Copy copy;
  private final Random dice = new Random(SEED);
  private final NightClock clock = new NightClock(FIRST_DAY.plusDays(DAYS_KEPT - 6));
  private final StormyExport export = new StormyExport(SEED);

  /** The events that the table has held, and that nobody has deleted, by insert id. */
  private final Map<String, LocalDate> entrusted = new HashMap<>();

  private Sandbox sandbox;
  private LocalDate oldestKept = FIRST_DAY;
  private long versionBeforeLastRun;
  private int deletedInError;

  SyncSimulation(Copy copy) {
    this.copy = copy;
  }

  /** Returns a line of figures. The faults are spread over the stormy nights. */
  String run(int nights, int faults, int kills) throws Exception {
    try (Sandbox started =
        Sandbox.builder()
            .events(new Shop(SEED, 8))
            .clock(clock)
            .aroundExport(export::around)
            .start()) {
      sandbox = started;
      export.answerFrom(sandbox);
      sync(sync -> sync.from(FIRST_DAY)).orThrow();
      assertNothingExpiredIsLost(Mishap.NONE);
      versionBeforeLastRun = version();
      List<Mishap> mishaps = mishaps(nights, kills);
      for (int night = 0; night < nights; night++) {
        long stormsLeft = Collections.frequency(mishaps.subList(night, nights), Mishap.STORM);
        clock.advance(Duration.ofDays(1));
        sandbox.limitHistory(night / 10 % 4 == 1 ? DAYS_KEPT - 3 : 1000);
        changeThePast();
        live(
            mishaps.get(night),
            (int) Math.ceil((faults - export.faults()) / (double) Math.max(1, stormsLeft)));
        assertNothingExpiredIsLost(mishaps.get(night));
      }
      assertThat(export.faults()).isGreaterThanOrEqualTo(faults);
      return "%s: %s nights, %s faults in %s requests, %s"
          .formatted(copy.kind(), nights, export.faults(), sandbox.requests().size(), settle());
    }
  }

  /** One outage outlasts the look-back, and the last night is a storm, which uses up the faults. */
  private List<Mishap> mishaps(int nights, int kills) {
    int outage = nights < 40 ? 1 : 7;
    List<Mishap> all = new ArrayList<>(Collections.nCopies(kills, Mishap.KILL));
    for (Mishap kind :
        List.of(
            Mishap.INTERRUPT, Mishap.DELETION_BY_HAND, Mishap.RESTORE, Mishap.NONE, Mishap.NONE)) {
      all.addAll(Collections.nCopies(Math.max(1, nights / 12), kind));
    }
    all.addAll(Collections.nCopies(nights - outage - 1 - all.size(), Mishap.STORM));
    Collections.shuffle(all, dice);
    all.addAll(all.size() / 2, Collections.nCopies(outage, Mishap.NO_RUN));
    all.add(Mishap.STORM);
    return all;
  }

  private void changeThePast() {
    oldestKept = Collections.max(List.of(FIRST_DAY, clock.today().minusDays(DAYS_KEPT)));
    sandbox.forgetBefore(oldestKept.atStartOfDay().toInstant(ZoneOffset.UTC));
    List<Event> all = sandbox.truth(oldestKept, clock.today()).toList();
    Supplier<Event> any = () -> all.get(dice.nextInt(all.size()));
    Event neighbour = any.get();
    sandbox.importEvents(
        List.of(
            Event.of("Late", neighbour.time(), neighbour.distinctId(), "late-" + clock.today())));
    sandbox.merge(any.get().distinctId(), any.get().distinctId());
    sandbox.deleteEvents(Set.of(any.get().insertId()));
    if (dice.nextInt(5) == 0) {
      sandbox.deleteUser(any.get().distinctId());
    }
    Set<String> left = aliveIds();
    entrusted
        .entrySet()
        .removeIf(
            event -> !event.getValue().isBefore(oldestKept) && !left.contains(event.getKey()));
  }

  private void live(Mishap mishap, int faults) throws Exception {
    if (mishap == Mishap.DELETION_BY_HAND) {
      List<String> ids = entrusted.keySet().stream().sorted().toList();
      String doomed = ids.get(dice.nextInt(ids.size()));
      copy.execute("DELETE FROM %s WHERE insert_id = '" + doomed + "'");
      entrusted.remove(doomed);
    } else if (mishap == Mishap.RESTORE && copy.kind() != Copy.Kind.DUCKDB) {
      copy.restore(versionBeforeLastRun);
      entrusted.keySet().retainAll(stored().stream().map(Stored::insertId).collect(toSet()));
    }
    versionBeforeLastRun = version();
    switch (mishap) {
      case NO_RUN -> {}
      case KILL -> new DoomedSync(copy, sandbox, clock).runAndKill(dice.nextBoolean());
      case INTERRUPT -> interrupt();
      case STORM -> {
        export.brew(faults);
        List<Stored> before = stored();
        while (export.isBrewing()) {
          SyncResult result = sync(sync -> sync.option("chunk_days", 2).option("max_retries", 0));
          List<Stored> after = stored();
          assertEachReadDayIsTrue(result, after);
          assertOnlyFewAreDeletedInError(before, after);
          before = after;
        }
      }
      default -> assertEachReadDayIsTrue(releasing(sync(UnaryOperator.identity())), stored());
    }
  }

  private void interrupt() {
    Thread night = Thread.currentThread();
    export.onNextRequest(night::interrupt);
    assertThatThrownBy(() -> sync(sync -> sync.option("chunk_days", 7)))
        .isInstanceOf(CancelledException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  /** On a calm night, a held day is one from which a busy user was deleted. */
  private SyncResult releasing(SyncResult calm) {
    SyncResult result = calm;
    // Consent reaches only what is held, and the next recheck can find more of that user's days.
    for (int run = 0; run < 5 && !result.heldDays().isEmpty(); run++) {
      result = sync(Sync::allowDeletes);
    }
    return result.orThrow();
  }

  private SyncResult sync(UnaryOperator<Sync> options) {
    export.forgetRequests();
    Sync plain =
        copy.sync()
            .options(sandbox.options())
            .option("max_rate_limit_wait", "0s")
            .at(clock)
            .onWarning(warning -> {});
    return copy.withWorkspace(workspace -> workspace.sync(options.apply(plain)));
  }

  /** A day that got a true answer equals it, unless the run says that it is held or archived. */
  private void assertEachReadDayIsTrue(SyncResult result, List<Stored> stored) {
    Set<LocalDate> days = new HashSet<>(export.trulyAnsweredDays());
    result.heldDays().forEach(days::remove);
    result.archivedDays().forEach(days::remove);
    assertThat(result.isComplete() && !result.heldDays().isEmpty()).isFalse();
    assertTrueOn(days::contains, stored);
  }

  /**
   * A sync cannot tell a slightly short answer from a small deletion. What it deletes then, while
   * Mixpanel still has it, must stay within the guard's limits.
   */
  private void assertOnlyFewAreDeletedInError(List<Stored> before, List<Stored> after) {
    Set<String> kept = after.stream().map(Stored::insertId).collect(toSet());
    Set<String> alive = aliveIds();
    before.stream()
        .collect(Collectors.groupingBy(Stored::day))
        .forEach(
            (day, events) -> {
              List<String> gone =
                  events.stream()
                      .map(Stored::insertId)
                      .filter(id -> alive.contains(id) && !kept.contains(id))
                      .toList();
              assertThat(gone)
                  .as("deleted from %s on %s", day, clock.today())
                  .hasSizeLessThanOrEqualTo(Math.max(10, events.size() / 5));
              gone.forEach(entrusted::remove);
              deletedInError += gone.size();
            });
  }

  private Set<String> aliveIds() {
    return sandbox.truth(oldestKept, clock.today()).map(Event::insertId).collect(toSet());
  }

  private void assertNothingExpiredIsLost(Mishap mishap) {
    List<Stored> stored = stored();
    Set<String> ids = stored.stream().map(Stored::insertId).collect(toSet());
    assertThat(stored.size())
        .as("rows after %s on %s", mishap, clock.today())
        .isEqualTo(ids.size());
    assertThat(
            entrusted.entrySet().stream()
                .filter(
                    event ->
                        event.getValue().isBefore(oldestKept) && !ids.contains(event.getKey())))
        .as("expired events that are lost after %s on %s", mishap, clock.today())
        .isEmpty();
    Set<String> alive = aliveIds();
    stored.stream()
        .filter(event -> alive.contains(event.insertId()))
        .forEach(event -> entrusted.put(event.insertId(), event.day()));
  }

  /** Plain runs bring every day right but those that a wrong empty answer has archived. */
  private String settle() {
    sandbox.limitHistory(1000);
    clock.advance(Duration.ofMinutes(1));
    Instant calmSince = clock.instant();
    SyncResult last = releasing(sync(UnaryOperator.identity()));
    for (int run = 1; run < 8 && last.oldestCheck().orElseThrow().isBefore(calmSince); run++) {
      clock.advance(Duration.ofMinutes(1));
      last = releasing(sync(UnaryOperator.identity()));
    }
    assertThat(last.oldestCheck().orElseThrow()).isAfterOrEqualTo(calmSince);
    List<LocalDate> archived = last.archivedDays();
    assertTrueOn(day -> !day.isBefore(oldestKept) && !archived.contains(day), stored());
    releasing(sync(sync -> sync.refreshFrom(oldestKept)));
    // An empty answer never deletes, even if every event of the day was deleted.
    assertTrueOn(
        day -> !day.isBefore(oldestKept) && sandbox.truth(day, day).findAny().isPresent(),
        stored());
    assertNothingExpiredIsLost(Mishap.NONE);
    long expired = entrusted.values().stream().filter(oldestKept::isAfter).count();
    assertThat(expired).isPositive();
    return "%s expired events kept, %s deleted for a slightly short answer, %s days needed the refresh"
        .formatted(
            expired,
            deletedInError,
            archived.stream().filter(day -> !day.isBefore(oldestKept)).count());
  }

  private void assertTrueOn(Predicate<LocalDate> days, List<Stored> stored) {
    Set<Stored> actual = stored.stream().filter(event -> days.test(event.day())).collect(toSet());
    Set<Stored> truth =
        sandbox
            .truth(oldestKept, clock.today())
            .map(event -> new Stored(event.time(), event.insertId(), event.distinctId()))
            .filter(event -> days.test(event.day()))
            .collect(toSet());
    assertThat(actual.stream().filter(event -> !truth.contains(event)))
        .as("untrue rows on %s", clock.today())
        .isEmpty();
    assertThat(truth.stream().filter(event -> !actual.contains(event)))
        .as("missing rows on %s", clock.today())
        .isEmpty();
  }

  private record Stored(Instant time, String insertId, String distinctId) {
    LocalDate day() {
      return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }
  }

  private List<Stored> stored() {
    return copy
        .rows()
        .selectExpr("unix_millis(event_time)", "insert_id", "distinct_id")
        .collectAsList()
        .stream()
        .map(
            row ->
                new Stored(
                    Instant.ofEpochMilli(row.getLong(0)), row.getString(1), row.getString(2)))
        .toList();
  }

  private long version() {
    return copy.kind() == Copy.Kind.DUCKDB ? 0 : copy.version();
  }
}
