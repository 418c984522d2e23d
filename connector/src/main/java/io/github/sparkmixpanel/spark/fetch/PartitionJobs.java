package io.github.sparkmixpanel.spark.fetch;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.RateLimitException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.spark.scan.DivisibleBatch;
import io.github.sparkmixpanel.spark.scan.PacingSlots;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.spark.scan.SinglePartitionBatch;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import io.github.sparkmixpanel.spark.write.duckdb.DuckDbWrite;
import io.github.sparkmixpanel.support.Causes;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.io.FullDisk;
import java.nio.file.Path;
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
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Stages the parts of a read as Spark jobs of their own, so that each succeeds or fails alone. */
public final class PartitionJobs {
  /** How a part ended: with its staged files, or with the reason why not. */
  public record Outcome(
      SinglePartitionBatch part, List<Path> files, @Nullable MixpanelException failure) {}

  private final SparkSession spark;
  private final DuckDbWrite write;
  private final String jobTag = "spark-mixpanel-" + UUID.randomUUID();

  /**
   * A failure after which the remaining parts are skipped, as each would waste a request or a long
   * wait.
   */
  private volatile @Nullable MixpanelException fatalFailure;

  private final Queue<Outcome> staged = new ConcurrentLinkedQueue<>();

  public PartitionJobs(SparkSession spark, DuckDbWrite write) {
    this.spark = spark;
    this.write = write;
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
            caller -> RowSource.EMPTY,
            PacingSlots.NONE,
            /* startsFirst= */ false);
    CompletableFuture<?> warmUp =
        CompletableFuture.runAsync(
            () -> run(empty, false), job -> new Thread(job, "spark-mixpanel-warm-up").start());
    try {
      return read.parts();
    } finally {
      warmUp.join();
    }
  }

  /**
   * Returns the outcomes in the order of the parts, and reports each on this thread as it comes.
   *
   * @param allOrNothing whether one failure makes the remaining parts pointless
   */
  public List<Outcome> run(
      List<SinglePartitionBatch> parts,
      int workers,
      boolean allOrNothing,
      Consumer<Outcome> progress) {
    // Submit no more jobs than can run, so that the rest can be skipped after a fatal error. A
    // cluster may still grow, so it gets one job for each worker.
    int slots = spark.sparkContext().isLocal() ? SparkSettings.taskSlots(spark) : workers;
    ExecutorService threads = Executors.newFixedThreadPool(Math.min(workers, slots));
    try {
      CompletionService<Outcome> finished = new ExecutorCompletionService<>(threads);
      IdentityHashMap<SinglePartitionBatch, Future<Outcome>> jobs = new IdentityHashMap<>();
      parts.stream()
          .sorted(Comparator.comparing(part -> !part.startsFirst()))
          .forEachOrdered(part -> jobs.put(part, finished.submit(() -> run(part, allOrNothing))));
      for (int i = 0; i < jobs.size(); i++) {
        progress.accept(resultOf(finished.take()));
      }
      List<Outcome> outcomes = new ArrayList<>();
      for (SinglePartitionBatch part : parts) {
        outcomes.add(resultOf(requireNonNull(jobs.get(part))));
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

  /** Returns the parts that have succeeded so far, also after an interrupt. */
  List<Outcome> staged() {
    return List.copyOf(staged);
  }

  private Outcome run(SinglePartitionBatch part, boolean allOrNothing) {
    if (fatalFailure != null) {
      return new Outcome(part, List.of(), fatalFailure);
    }

    spark.sparkContext().addJobTag(jobTag);

    try {
      Outcome outcome =
          new Outcome(part, write.stage(PlannedBatchProvider.frameOf(spark, part)), null);
      staged.add(outcome);
      return outcome;
    } catch (Exception thrown) { // Scala throws the checked SparkException undeclared.
      MixpanelException failure = ownCause(thrown, part);
      if (allOrNothing
          || failure instanceof AuthenticationException
          || failure instanceof RateLimitException
          || FullDisk.isCauseOf(failure)) {
        fatalFailure = failure;
      }
      return new Outcome(part, List.of(), failure);
    }
  }

  private static MixpanelException ownCause(Exception thrown, SinglePartitionBatch part) {
    return Lists.only(MixpanelException.class, Causes.of(thrown)).stream()
        .findFirst()
        .orElseGet(
            () ->
                new TransferException(
                    "Spark failed on " + part.label() + ": " + Causes.firstLineOfRoot(thrown),
                    thrown));
  }

  private static Outcome resultOf(Future<Outcome> job) throws InterruptedException {
    try {
      return job.get();
    } catch (ExecutionException e) {
      throw new IllegalStateException("A fetch thread died", e);
    }
  }
}
