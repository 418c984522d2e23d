package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.it.job.DeathInTransport;
import io.github.sparkmixpanel.it.job.ExecutorDeath;
import io.github.sparkmixpanel.it.job.SoakJob;
import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.EventSource;
import io.github.sparkmixpanel.sandbox.LoggedRequest;
import io.github.sparkmixpanel.sandbox.RateLimits;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Five days by default, and a year with {@code -Dsoak=year}. See docs/internals/testing.md. */
class SoakTest {
  private static final long SEED = Long.getLong("soak.seed", 1);
  private static final LocalDate FROM = LocalDate.of(2025, 1, 1);
  private static final int VISITS_PER_DAY = 150;

  /**
   * The hour is a little too short for the connector's top speed, so a long run meets its limit.
   */
  private static final RateLimits LIMITS = RateLimits.EXPORT.withHourOf(Duration.ofSeconds(24));

  private static final Submission CLUSTER =
      new Submission(
          SparkHome.SPARK_3,
          Build.JDK,
          "local-cluster[2,8,1024]",
          Submission.Login.SPARK_CONF,
          true);

  /**
   * How much to run.
   *
   * @param batchSize small enough that the driver needs several collections for the staged files
   */
  private record Size(int days, int faults, int batchSize) {
    static final Map<String, Size> BY_NAME =
        Map.of("short", new Size(5, 8, 100), "year", new Size(365, 1000, 500));

    LocalDate lastDay() {
      return FROM.plusDays(days - 1);
    }
  }

  @Test
  void faultsAndLostExecutorsLeaveExactlyTheTruthInDuckDb(@TempDir Path home) throws Exception {
    Size size = Size.BY_NAME.get(System.getProperty("soak", "short"));
    assertThat(size).as("-Dsoak must be one of %s", Size.BY_NAME.keySet()).isNotNull();
    FaultPlan plan =
        new FaultPlan(SEED, FROM.datesUntil(size.lastDay().plusDays(1)).toList(), size.faults());
    AtomicInteger sentAfterLoss = new AtomicInteger();
    Path file = home.resolve("soak.db");

    try (Sandbox sandbox =
        Sandbox.builder()
            .events(ChangingPast.withGuests(shopWithDuplicates()))
            .exportLimits(LIMITS)
            .onRequest(
                request ->
                    sentAfterLoss.addAndGet(
                        ExecutorDeath.WHILE_THE_DRIVER_COLLECTS.happenedIn(home) ? 1 : 0))
            .start()) {
      ChangingPast past = new ChangingPast(sandbox);
      String log;
      try (FaultyProxy proxy = new FaultyProxy(sandbox, plan, past)) {
        List<String> arguments =
            Stream.concat(CLUSTER.jars().stream(), job(size, proxy, file).stream()).toList();
        log = CLUSTER.submitJob(() -> false, sandbox, home, arguments).succeeded().output();
      }

      List<EventRow> rows = rowsIn(file);
      EventRow.assertSameEventsButForMerges(rows, sandbox.truth(FROM, size.lastDay()));
      assertThat(rows).allMatch(past::wasServed);
      assertThat(rows).anyMatch(row -> row.properties().contains(Event.ORIGINAL_ID));
      assertThat(rows).anyMatch(row -> row.name().equals("Imported"));
      assertOnlyDeletionsFailedTasks(log, past.daysWithDeletions());
      assertThat(plan.unserved()).as("faults that no request met").isZero();
      assertThat(ExecutorDeath.values()).allMatch(death -> death.happenedIn(home));
      assertThat(sentAfterLoss).as("requests for rows that died in transport").hasPositiveValue();
      assertThat(Path.of(file + ".staging")).doesNotExist();

      List<Instant> admitted = arrivals(sandbox, 200);
      int refused = arrivals(sandbox, 429).size();
      int mostInASecond = busiest(admitted, Duration.ofSeconds(1));
      int mostInAnHour = busiest(admitted, LIMITS.hour());
      assertThat(sandbox.requests()).hasSize(admitted.size() + refused);
      assertThat(refused).as("requests over a limit").isLessThan(admitted.size());
      System.out.printf(
          "Soak, seed %s: %s days, %s rows, %s faults. Requests: %s admitted, %s refused, %s after the"
              + " loss in transport; at most %s admitted in a second and %s in a scaled hour.%n",
          SEED,
          size.days(),
          rows.size(),
          size.faults(),
          admitted.size(),
          refused,
          sentAfterLoss,
          mostInASecond,
          mostInAnHour);
    }
  }

  /** Spark runs a failed task again, which would hide a retry that did not recognise a merge. */
  private static void assertOnlyDeletionsFailedTasks(String log, Set<LocalDate> daysWithDeletions) {
    List<String> lost = log.lines().filter(line -> line.contains("Lost task")).toList();
    List<String> failed =
        lost.stream().filter(line -> line.contains("io.github.sparkmixpanel.error.")).toList();
    assertThat(lost).as("tasks lost, as with their executors").isNotEmpty();
    assertThat(daysWithDeletions).isNotEmpty();
    assertThat(failed)
        .allMatch(
            line -> daysWithDeletions.stream().anyMatch(day -> line.contains(day.toString())));
    System.out.printf(
        "Soak: %s days had deletions, and %s tasks failed for them.%n",
        daysWithDeletions.size(), failed.size());
  }

  /** True duplicates must all survive a retry, which passes over rows that look just like them. */
  private static EventSource shopWithDuplicates() {
    Shop shop = new Shop(SEED, VISITS_PER_DAY);
    return day -> shop.on(day).flatMap(SoakTest::sometimesTwice);
  }

  private static Stream<Event> sometimesTwice(Event event) {
    return event.insertId().hashCode() % 20 == 0 ? Stream.of(event, event) : Stream.of(event);
  }

  private static List<String> job(Size size, FaultyProxy proxy, Path file) {
    Stream<String> options =
        Stream.of(
            "base_url=" + proxy.baseUrl(),
            "from_date=" + FROM,
            "to_date=" + size.lastDay(),
            "chunk_days=1",
            "read_timeout=3s",
            "batch_size=" + size.batchSize());
    Stream<String> settings =
        Stream.of(
            "spark.plugins=" + DeathInTransport.class.getName(),
            // Spark would try a dead executor for 15 s.
            "spark.shuffle.io.maxRetries=0");
    List<String> job = new ArrayList<>();
    Stream.concat(options.map(option -> "spark.datasource.mixpanel." + option), settings)
        .forEach(setting -> job.addAll(List.of("--conf", setting)));
    job.addAll(
        List.of(
            "--class",
            SoakJob.class.getName(),
            Build.JOB_JAR.toString(),
            file.toString(),
            "" + size.days() / 4));
    return job;
  }

  /** Through DuckDB's own driver, so that the connector has no part in judging itself. */
  private static List<EventRow> rowsIn(Path file) throws SQLException {
    try (Connection database = DriverManager.getConnection("jdbc:duckdb:" + file);
        Statement statement = database.createStatement();
        ResultSet result =
            statement.executeQuery(
                "SELECT event_name, epoch_ms(event_time), distinct_id, insert_id, properties::VARCHAR FROM "
                    + SoakJob.TABLE)) {
      List<EventRow> rows = new ArrayList<>();
      while (result.next()) {
        rows.add(
            new EventRow(
                result.getString(1),
                result.getLong(2),
                result.getString(3),
                result.getString(4),
                result.getString(5)));
      }
      return rows;
    }
  }

  private static List<Instant> arrivals(Sandbox sandbox, int status) {
    return sandbox.requests().stream()
        .filter(request -> request.status() == status)
        .map(LoggedRequest::arrivedAt)
        .toList();
  }

  private static int busiest(List<Instant> arrivals, Duration window) {
    return arrivals.stream()
        .mapToInt(
            start ->
                (int)
                    arrivals.stream()
                        .filter(time -> !time.isBefore(start) && time.isBefore(start.plus(window)))
                        .count())
        .max()
        .orElse(0);
  }
}
