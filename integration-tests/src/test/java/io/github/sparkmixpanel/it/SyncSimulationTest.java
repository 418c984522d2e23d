package io.github.sparkmixpanel.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.Sync;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.sandbox.Endpoint;
import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.Reply;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Sixty nights of a sync, while users merge, events come late or go, and runs fail or are killed.
 */
class SyncSimulationTest {
  private static final long SEED = 20_260_101;
  private static final int NIGHTS = 60;
  private static final int LOOKBACK_DAYS = 5;
  private static final LocalDate FIRST_DAY = LocalDate.of(2025, 3, 1);

  /** What goes wrong in a night. */
  private enum Mishap {
    NONE,
    /** The transfer breaks once, and the retry succeeds. */
    BROKEN_TRANSFER,
    SERVER_ERROR,
    RATE_LIMIT,
    INTERRUPT,
    NO_RUN,
    KILL
  }

  private final SparkSession spark = LocalSpark.session();
  private final Random dice = new Random(SEED);
  private final AtomicInteger requestsTonight = new AtomicInteger();
  private final Thread testThread = Thread.currentThread();

  /** Every state that each day has had at night, and those of them that a good run may leave. */
  private final Map<LocalDate, Set<Set<String>>> everTrue = new HashMap<>();

  private final Map<LocalDate, Set<Set<String>>> promised = new HashMap<>();
  private volatile Instant now = FIRST_DAY.plusDays(19).atTime(2, 0).toInstant(ZoneOffset.UTC);
  private volatile Mishap mishap = Mishap.NONE;
  private volatile int unluckyRequest;

  @TempDir Path home;
  private Sandbox sandbox;

  @Test
  void afterEveryGoodRunTheTableIsWhatWasPromised() throws Exception {
    try (Sandbox started =
        Sandbox.builder()
            .events(new Shop(SEED, 4))
            .clock(new NightClock())
            .aroundExport(this::unlucky)
            .start()) {
      sandbox = started;
      boolean wasGood = false;
      for (Mishap tonight : mishaps()) {
        now = now.plus(Duration.ofDays(1));
        changeThePast();
        noteTheTruth();
        boolean isGood;
        try (Workspace workspace = open()) {
          isGood = run(tonight, workspace);
          assertEachDayIsAmong(isGood ? promised : everTrue, isGood, workspace);
        }
        if (wasGood && tonight == Mishap.NONE) {
          assertThat(requestsTonight).as("requests of a daily run").hasValue(1);
        }
        assertThat(isGood || tonight.compareTo(Mishap.BROKEN_TRANSFER) > 0)
            .as("%s on %s", tonight, now)
            .isTrue();
        wasGood = isGood;
      }

      try (Workspace workspace = open()) {
        assertThat(stored(workspace)).as("old changes are not promised").isNotEqualTo(truth());
        workspace.sync(sync().refreshFrom(FIRST_DAY).option("chunk_days", 100)).orThrow();
      }
      EventRow.assertSameEvents(
          EventRow.stored(file().toString()), sandbox.truth(FIRST_DAY, today()));
    }
  }

  /** The backfill itself is interrupted, and one outage outlasts the look-back. */
  private List<Mishap> mishaps() {
    List<Mishap> nights = new ArrayList<>(List.of(Mishap.KILL, Mishap.KILL));
    EnumSet.range(Mishap.BROKEN_TRANSFER, Mishap.INTERRUPT)
        .forEach(kind -> nights.addAll(Collections.nCopies(5, kind)));
    nights.addAll(Collections.nCopies(NIGHTS - 9 - nights.size(), Mishap.NONE));
    Collections.shuffle(nights, dice);
    nights.addAll(30, Collections.nCopies(7, Mishap.NO_RUN));
    nights.add(0, Mishap.INTERRUPT);
    nights.add(Mishap.NONE);
    return nights;
  }

  private void changeThePast() {
    List<Event> recent = sandbox.truth(today().minusDays(LOOKBACK_DAYS + 3), today()).toList();
    Supplier<Event> any = () -> recent.get(dice.nextInt(recent.size()));
    Event neighbour = any.get();
    sandbox.importEvents(
        List.of(Event.of("Late", neighbour.time(), neighbour.distinctId(), "late-" + today())));
    sandbox.merge(any.get().distinctId(), any.get().distinctId());
    sandbox.deleteEvents(Set.of(any.get().insertId()));
    if (dice.nextInt(5) == 0) {
      sandbox.deleteUser(any.get().distinctId());
    }
  }

  /** A day must show tonight's state until the first night after its look-back. */
  private void noteTheTruth() {
    truth()
        .forEach(
            (day, events) -> {
              everTrue.computeIfAbsent(day, any -> new HashSet<>()).add(events);
              if (!day.plusDays(LOOKBACK_DAYS + 1).isBefore(today())) {
                promised.remove(day);
              }
              promised.computeIfAbsent(day, any -> new HashSet<>()).add(events);
            });
  }

  private boolean run(Mishap tonight, Workspace workspace) throws Exception {
    mishap = tonight;
    requestsTonight.set(0);
    unluckyRequest = 1 + dice.nextInt(2);
    if (tonight == Mishap.KILL) {
      killInTheMiddle();
    }
    if (tonight == Mishap.KILL || tonight == Mishap.NO_RUN) {
      return false;
    }
    try {
      Sync sync = Files.exists(file()) ? sync() : sync().from(FIRST_DAY);
      boolean isCalm = tonight.compareTo(Mishap.BROKEN_TRANSFER) <= 0;
      return workspace
          .sync(
              isCalm
                  ? sync
                  : sync.option("chunk_days", 4).option("max_retries", 0).option("max_workers", 1))
          .isComplete();
    } catch (CancelledException interrupted) {
      assertThat(Thread.interrupted()).isTrue();
      return false;
    }
  }

  /** A request begins as the chunk before it is being stored. */
  private void killInTheMiddle() throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Build.JDK.resolve("bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC"));
    command.addAll(SparkHome.SPARK_3.jvmOptions());
    command.addAll(
        List.of(
            "-Duser.home=" + home,
            "-Djava.io.tmpdir=" + home,
            "-cp",
            System.getProperty("java.class.path"),
            DoomedSync.class.getName(),
            file().toString(),
            now.toString()));
    ChildProcess killed =
        ChildProcess.runUntil(
            () -> requestsTonight.get() >= 3 + unluckyRequest,
            command,
            sandbox.environment(),
            home);
    assertThat(killed.exitCode()).as(killed.output()).isEqualTo(-1);
  }

  private Endpoint unlucky(Endpoint export) {
    return request -> {
      if (requestsTonight.incrementAndGet() != unluckyRequest) {
        return export.answer(request);
      }
      return switch (mishap) {
        case SERVER_ERROR, RATE_LIMIT ->
            new Reply(mishap == Mishap.RATE_LIMIT ? 429 : 503, Map.of(), false, out -> {});
        case BROKEN_TRANSFER ->
            Reply.text(
                out -> {
                  ByteArrayOutputStream whole = new ByteArrayOutputStream();
                  export.answer(request).body().writeTo(whole);
                  out.write(whole.toByteArray(), 0, whole.size() / 2);
                  out.write("terminated early".getBytes(UTF_8));
                });
        case INTERRUPT -> {
          testThread.interrupt();
          yield export.answer(request);
        }
        default -> export.answer(request);
      };
    };
  }

  /** After a bad run a day may be missing, but never half there. */
  private void assertEachDayIsAmong(
      Map<LocalDate, Set<Set<String>>> allowed, boolean isGood, Workspace workspace) {
    stored(workspace)
        .forEach(
            (day, events) -> {
              if (isGood || !events.isEmpty()) {
                assertThat(allowed.get(day))
                    .as("%s after %s on %s", day, mishap, now)
                    .contains(events);
              }
            });
  }

  private Map<LocalDate, Set<String>> truth() {
    Map<LocalDate, Set<String>> days = emptyDays();
    sandbox
        .truth(FIRST_DAY, today())
        .forEach(
            event ->
                days.get(LocalDate.ofInstant(event.time(), ZoneOffset.UTC))
                    .add(event.insertId() + " " + event.distinctId()));
    return days;
  }

  private Map<LocalDate, Set<String>> stored(Workspace workspace) {
    Map<LocalDate, Set<String>> days = emptyDays();
    for (List<Object> row :
        workspace
            .sql("SELECT event_time::DATE, insert_id || ' ' || distinct_id FROM events")
            .rows()) {
      assertThat(days.get((LocalDate) row.get(0)).add((String) row.get(1)))
          .as("%s is there once", row)
          .isTrue();
    }
    return days;
  }

  private Map<LocalDate, Set<String>> emptyDays() {
    return FIRST_DAY
        .datesUntil(today().plusDays(1))
        .collect(toMap(day -> day, day -> new HashSet<>()));
  }

  private Workspace open() {
    return Workspace.builder()
        .spark(spark)
        .options(sandbox.options())
        .option("max_rate_limit_wait", "0s")
        .path(file())
        .open();
  }

  private Sync sync() {
    return Sync.all().at(new NightClock());
  }

  private Path file() {
    return home.resolve("shop.db");
  }

  private LocalDate today() {
    return LocalDate.ofInstant(now, ZoneOffset.UTC);
  }

  private final class NightClock extends Clock {
    @Override
    public Instant instant() {
      return now;
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return Clock.fixed(now, zone);
    }
  }

  /** The process that is killed. It syncs day by day. */
  static final class DoomedSync {
    public static void main(String[] args) {
      SparkSession spark =
          SparkSession.builder()
              .master("local[1]")
              .config("spark.ui.enabled", "false")
              .getOrCreate();
      try (Workspace workspace = Workspace.builder().spark(spark).path(args[0]).open()) {
        workspace.sync(
            Sync.all()
                .at(Clock.fixed(Instant.parse(args[1]), ZoneOffset.UTC))
                .option("chunk_days", 1)
                .option("max_workers", 1));
      }
    }
  }
}
