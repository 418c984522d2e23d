package io.github.sparkmixpanel.fetch;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.RateLimitException;
import io.github.sparkmixpanel.spark.scan.DivisibleBatch;
import io.github.sparkmixpanel.spark.scan.PacingSlots;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.spark.scan.SinglePartitionBatch;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import io.github.sparkmixpanel.support.JobFailures;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.io.FullDisk;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Stages the parts of a read as Spark jobs of their own, so that each succeeds or fails alone.
 *
 * @param <T> what staging a part gives
 */
public final class PartitionJobs<T> {
  /** How a part ended: staged, or with the reason why not. */
  public record Outcome<T>(
      SinglePartitionBatch part, Optional<T> staged, Optional<MixpanelException> failure) {}

  private final SparkSession spark;
  private final Function<SinglePartitionBatch, T> staging;
  private final boolean allOrNothing;
  private final String jobTag = "spark-mixpanel-" + UUID.randomUUID();

  /**
   * A failure after which the remaining parts are skipped, as each would waste a request or a long
   * wait.
   */
  private volatile @Nullable MixpanelException fatalFailure;

  private final Queue<Outcome<T>> unreported = new ConcurrentLinkedQueue<>();

  /** With {@code allOrNothing}, one failure makes the remaining parts pointless. */
  public PartitionJobs(
      SparkSession spark, Function<SinglePartitionBatch, T> staging, boolean allOrNothing) {
    this.spark = spark;
    this.staging = staging;
    this.allOrNothing = allOrNothing;
  }

  /**
   * Spark's first job takes seconds to start, so an empty one runs while the parts are asked for.
   */
  public List<SinglePartitionBatch> whileWarmingUp(DivisibleBatch read) {
    SinglePartitionBatch empty =
        new SinglePartitionBatch(
            "no rows",
            Optional.empty(),
            read.schema(),
            context -> RowSource.EMPTY,
            PacingSlots.NONE,
            /* startsFirst= */ false);
    CompletableFuture<?> warmUp =
        CompletableFuture.runAsync(
            () -> stage(empty), job -> new Thread(job, "spark-mixpanel-warm-up").start());
    try {
      return read.parts();
    } finally {
      warmUp.join();
    }
  }

  /**
   * Returns the outcomes in the order of the parts, and reports them on this thread as they come.
   *
   * @param gathering how long an outcome waits for others, to be reported with them
   */
  public List<Outcome<T>> run(
      List<SinglePartitionBatch> parts,
      int workers,
      Duration gathering,
      Consumer<List<Outcome<T>>> report) {
    // Submit no more jobs than can run, so that the rest can be skipped after a fatal error. A
    // cluster may still grow, so it gets one job for each worker.
    int slots = spark.sparkContext().isLocal() ? SparkSettings.taskSlots(spark) : workers;
    ExecutorService threads = Executors.newFixedThreadPool(Math.min(workers, slots));
    try {
      CompletionService<Outcome<T>> jobs = new ExecutorCompletionService<>(threads);
      parts.stream()
          .sorted(Comparator.comparing(part -> !part.startsFirst()))
          .forEachOrdered(part -> jobs.submit(() -> keep(stage(part))));
      IdentityHashMap<SinglePartitionBatch, Outcome<T>> outcomes = new IdentityHashMap<>();
      while (outcomes.size() < parts.size()) {
        List<Outcome<T>> ended = gather(jobs, parts.size() - outcomes.size(), gathering);
        report.accept(ended);
        unreported.removeAll(ended);
        ended.forEach(outcome -> outcomes.put(outcome.part(), outcome));
      }
      return Lists.map(parts, part -> requireNonNull(outcomes.get(part)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException("The fetch was interrupted; the table is unchanged.");
    } finally {
      threads.shutdownNow();
      spark.sparkContext().cancelJobsWithTag(jobTag);
    }
  }

  /** Returns the parts that were staged, but that an interrupt kept from being reported. */
  public List<Outcome<T>> unreported() {
    return List.copyOf(unreported);
  }

  private Outcome<T> keep(Outcome<T> outcome) {
    if (outcome.staged().isPresent()) {
      unreported.add(outcome);
    }
    return outcome;
  }

  private List<Outcome<T>> gather(CompletionService<Outcome<T>> jobs, int most, Duration gathering)
      throws InterruptedException {
    List<Outcome<T>> ended = new ArrayList<>();
    Future<Outcome<T>> job = jobs.take();
    long deadline = System.nanoTime() + gathering.toNanos();
    while (job != null) {
      try {
        ended.add(job.get());
      } catch (ExecutionException e) {
        throw new IllegalStateException("A fetch thread died", e);
      }
      job =
          ended.size() == most
              ? null
              : jobs.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
    return ended;
  }

  private Outcome<T> stage(SinglePartitionBatch part) {
    if (fatalFailure != null) {
      return new Outcome<>(part, Optional.empty(), Optional.of(fatalFailure));
    }
    spark.sparkContext().addJobTag(jobTag);
    try {
      return new Outcome<>(part, Optional.of(staging.apply(part)), Optional.empty());
    } catch (Exception thrown) { // Scala throws the checked SparkException undeclared.
      MixpanelException failure = JobFailures.of(thrown, part.label());
      if (allOrNothing
          || failure instanceof AuthenticationException
          || failure instanceof RateLimitException
          || failure instanceof CancelledException
          || FullDisk.isCauseOf(failure)) {
        fatalFailure = failure;
      }
      return new Outcome<>(part, Optional.empty(), Optional.of(failure));
    }
  }
}
