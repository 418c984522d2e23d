package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.it.job.CopyJob;
import io.github.sparkmixpanel.it.job.ExecutorDeath;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Twelve days by default, and a year with {@code -Dsoak=year}. See docs/internals/testing.md. */
class CopySoakTest {
  private static final long SEED = Long.getLong("soak.seed", 1);
  private static final boolean IS_YEAR = "year".equals(System.getProperty("soak"));
  private static final LocalDate FROM = LocalDate.of(2025, 1, 1);
  private static final LocalDate TO = FROM.plusDays(IS_YEAR ? 364 : 11);
  private static final int FAULTS = IS_YEAR ? 1000 : 8;

  /** By then the task has sent a first batch. */
  private static final int ROWS_BEFORE_DEATH = 4500;

  private static final Submission CLUSTER =
      new Submission(
          SparkHome.SPARK_3,
          Build.JDK,
          "local-cluster[2,5,1024]",
          Submission.Login.SPARK_CONF,
          false);

  @Test
  void faultsAndALostExecutorLeaveTheSameEventsInTheCopy(@TempDir Path home) throws Exception {
    try (Sandbox source = Sandbox.builder().events(new Shop(SEED, 160)).start();
        Sandbox copy = Sandbox.builder().events(day -> Stream.empty()).start();
        FaultyIntake intake = new FaultyIntake(copy, SEED, FAULTS)) {
      List<String> job = new ArrayList<>(CLUSTER.jars());
      Stream.of("from_date=" + FROM, "to_date=" + TO, "chunk_days=19")
          .forEach(option -> job.addAll(List.of("--conf", "spark.datasource.mixpanel." + option)));
      job.addAll(
          List.of(
              "--class",
              CopyJob.class.getName(),
              Build.JOB_JAR.toString(),
              intake.baseUrl(),
              "" + ROWS_BEFORE_DEATH));

      String log = CLUSTER.submitJob(() -> false, source, home, job).succeeded().output();

      int events = CountedEvents.assertSame(copy.truth(FROM, TO), source.truth(FROM, TO));
      assertThat(events).isGreaterThanOrEqualTo(IS_YEAR ? 300_000 : 10_000);
      long stored = copy.truth(FROM, TO).count();
      assertThat(stored).as("rows with the copies that retries left").isGreaterThan(events);
      assertThat(intake.unserved()).as("faults that no request met").isZero();
      assertThat(ExecutorDeath.WHILE_DOWNLOADING.happenedIn(home)).isTrue();
      assertThat(log).contains("Lost task").doesNotContain(Sandbox.SECRET);
      System.out.printf(
          "Copy soak, seed %s: %s events through %s faults, stored as %s rows in %s requests.%n",
          SEED, events, FAULTS, stored, copy.requests().size());
    }
  }
}
