package io.github.sparkmixpanel.spark.read.report;

import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.error.CancelledException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps a result for a while, because Spark plans a new scan for each action. */
final class RecentResult {
  private static final Duration LIFETIME = Duration.ofMinutes(5);

  /** A table, and what it cost. */
  record Result(ResultTable table, UsageCounters usage) {
    /**
     * Returns the result for reuse: with no cost, but still marked if it was sampled or cut short.
     */
    private Result reused() {
      UsageCounters caveats = new UsageCounters();
      for (Counter counter : List.of(Counter.SAMPLED_REPORTS, Counter.CUT_RESULTS)) {
        caveats.add(counter, usage.get(counter));
      }
      return new Result(table, caveats);
    }
  }

  private final InstantSource clock;
  // A lock and not synchronized, so that a query that waits for another's request can be
  // interrupted.
  private final ReentrantLock lock = new ReentrantLock();
  private @Nullable Result kept;
  private Instant expiry = Instant.MIN;

  RecentResult(InstantSource clock) {
    this.clock = clock;
  }

  /** Returns the kept result, or else fetches one. A failure is not kept. */
  Result get(Supplier<Result> fetch) {
    try {
      lock.lockInterruptibly();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException("The wait for Mixpanel's reply was cancelled.");
    }
    try {
      if (kept != null && clock.instant().isBefore(expiry)) {
        return kept.reused();
      }
      kept = fetch.get();
      expiry = clock.instant().plus(LIFETIME);
      return kept;
    } finally {
      lock.unlock();
    }
  }
}
