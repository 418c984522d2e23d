package io.github.sparkmixpanel.it;

import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.Sync;
import io.github.sparkmixpanel.SyncResult;
import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A shop on the night of 20 March, and a table to keep it in. */
abstract class SyncScene {
  static final LocalDate FIRST = march(1);

  final NightClock clock = new NightClock(march(20));
  final List<String> warnings = new CopyOnWriteArrayList<>();

  @TempDir Path home;
  Sandbox sandbox;
  Copy copy;

  abstract Copy.Kind kind();

  @BeforeEach
  void start() throws IOException {
    sandbox = Sandbox.builder().shop(new Shop(Shop.DEFAULT_SEED, 4)).clock(clock).start();
    copy = Copy.in(home, kind());
  }

  @AfterEach
  void stop() {
    sandbox.close();
  }

  /** Runs the table's sync, with these changes to it. */
  SyncResult sync(UnaryOperator<Sync> options) {
    Sync plain = copy.sync().options(sandbox.options()).at(clock).onWarning(warnings::add);
    return copy.withWorkspace(workspace -> workspace.sync(options.apply(plain)));
  }

  SyncResult sync() {
    return sync(UnaryOperator.identity());
  }

  SyncResult firstSync() {
    return sync(sync -> sync.from(FIRST).option("chunk_days", 20)).orThrow();
  }

  void assertEqualsTheTruth() {
    EventRow.assertSameEvents(EventRow.collect(copy.rows()), truth(FIRST, clock.today()));
  }

  Stream<Event> truth(LocalDate first, LocalDate last) {
    return sandbox.truth(first, last);
  }

  List<Event> eventsOf(LocalDate day) {
    return truth(day, day).toList();
  }

  /** Deletes so many of a day's events in the sandbox. */
  void delete(LocalDate day, int events) {
    sandbox.deleteEvents(truth(day, day).limit(events).map(Event::insertId).collect(toSet()));
  }

  void forgetBefore(LocalDate day) {
    sandbox.forgetBefore(day.atStartOfDay().toInstant(ZoneOffset.UTC));
  }

  static List<String> requestsOf(SyncResult result) {
    return result.plan().requests().stream()
        .map(days -> days.get(0).getDayOfMonth() + "-" + days.get(days.size() - 1).getDayOfMonth())
        .toList();
  }

  static List<Long> countsOf(SyncResult result) {
    return List.of(result.added(), result.changed(), result.removed());
  }

  static LocalDate march(int day) {
    return LocalDate.of(2025, 3, day);
  }
}
