package io.github.sparkmixpanel.spark.fetch;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.RateLimitException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.spark.duckdb.DuckDbWrite;
import io.github.sparkmixpanel.spark.scan.DivisibleRead;
import io.github.sparkmixpanel.spark.scan.FixedTables;
import io.github.sparkmixpanel.spark.scan.Lanes;
import io.github.sparkmixpanel.spark.scan.ReadUnit;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.spark.scan.SparkSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Stages the units of a read as Spark jobs of their own, so that each succeeds or fails alone. */
public final class UnitRunner {
  /** How a unit ended: with its staged files, or with the reason why not. */
  public record Outcome(ReadUnit unit, List<Path> files, @Nullable MixpanelException failure) {}

  private final SparkSession spark;
  private final DuckDbWrite write;
  private final String jobTag = "spark-mixpanel-" + UUID.randomUUID();

  /** A failure that every other unit would meet too, at the cost of a request or a long wait. */
  private volatile @Nullable MixpanelException hopeless;

  public UnitRunner(SparkSession spark, DuckDbWrite write) {
    this.spark = spark;
    this.write = write;
  }

  /**
   * Spark's first job takes seconds to start, so an empty one runs while the units are asked for.
   */
  public List<ReadUnit> whileWarmingUp(DivisibleRead read) {
    ReadUnit empty =
        new ReadUnit(
            "no rows",
            Optional.empty(),
            read.schema(),
            caller -> RowSource.EMPTY,
            Lanes.NONE,
            /* mayRunOn= */ false);
    CompletableFuture<?> warmUp =
        CompletableFuture.runAsync(
            () -> run(empty, false), job -> new Thread(job, "spark-mixpanel-warm-up").start());
    try {
      return read.units();
    } finally {
      warmUp.join();
    }
  }

  /**
   * Returns the outcomes in the order of the units, and reports each on this thread as it comes.
   *
   * @param allOrNothing whether one failure makes the remaining units pointless
   */
  public List<Outcome> run(
      List<ReadUnit> units, int workers, boolean allOrNothing, Consumer<Outcome> progress) {
    // A job queued inside Spark could no longer be spared. A cluster may still grow, so it gets
    // all.
    int slots = spark.sparkContext().isLocal() ? SparkSettings.taskSlots(spark) : workers;
    ExecutorService threads = Executors.newFixedThreadPool(Math.min(workers, slots));
    try {
      CompletionService<Outcome> finished = new ExecutorCompletionService<>(threads);
      IdentityHashMap<ReadUnit, Future<Outcome>> jobs = new IdentityHashMap<>();
      units.stream()
          .sorted(Comparator.comparing(unit -> !unit.mayRunOn()))
          .forEachOrdered(unit -> jobs.put(unit, finished.submit(() -> run(unit, allOrNothing))));
      for (int i = 0; i < jobs.size(); i++) {
        progress.accept(resultOf(finished.take()));
      }
      List<Outcome> outcomes = new ArrayList<>();
      for (ReadUnit unit : units) {
        outcomes.add(resultOf(requireNonNull(jobs.get(unit))));
      }
      return outcomes;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException("The fetch was interrupted; the table is unchanged.");
    } finally {
      threads.shutdownNow();
      spark.sparkContext().cancelJobsWithTag(jobTag);
    }
  }

  private Outcome run(ReadUnit unit, boolean allOrNothing) {
    if (hopeless != null) {
      return new Outcome(unit, List.of(), hopeless);
    }

    spark.sparkContext().addJobTag(jobTag);

    try {
      return new Outcome(unit, write.stage(FixedTables.frameOf(spark, unit)), null);
    } catch (Exception thrown) { // Scala throws the checked SparkException undeclared.
      MixpanelException failure = ownCause(thrown, unit);
      if (allOrNothing
          || failure instanceof AuthenticationException
          || failure instanceof RateLimitException) {
        hopeless = failure;
      }
      return new Outcome(unit, List.of(), failure);
    }
  }

  private static MixpanelException ownCause(Exception thrown, ReadUnit unit) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof MixpanelException own) {
        return own;
      }
    }
    return new TransferException(
        "Spark failed on " + unit.label() + ": " + thrown.getMessage(), thrown);
  }

  private static Outcome resultOf(Future<Outcome> job) throws InterruptedException {
    try {
      return job.get();
    } catch (ExecutionException e) {
      throw new IllegalStateException("A fetch thread died", e);
    }
  }
}
