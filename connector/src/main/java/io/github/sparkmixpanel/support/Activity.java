package io.github.sparkmixpanel.support;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BinaryOperator;

/** What this process's fetches are doing right now, for a progress bar to show. */
public final class Activity {
  private static final LongAdder ROWS = new LongAdder();
  private static final AtomicReference<Instant> END_OF_WAIT = new AtomicReference<>(Instant.EPOCH);

  private static long endedTasks;
  private static long rowsOfEndedTasks;

  private Activity() {}

  /** Totals since the process began: all rows, and the tasks that have ended with theirs. */
  public record Totals(long rows, long endedTasks, long rowsOfEndedTasks) {
    public Totals since(Totals before) {
      return new Totals(
          rows - before.rows,
          endedTasks - before.endedTasks,
          rowsOfEndedTasks - before.rowsOfEndedTasks);
    }
  }

  public static void countRow() {
    ROWS.increment();
  }

  public static synchronized void countTask(long rows) {
    endedTasks++;
    rowsOfEndedTasks += rows;
  }

  public static synchronized Totals totals() {
    return new Totals(ROWS.sum(), endedTasks, rowsOfEndedTasks);
  }

  public static void startRateLimitWait(Duration wait) {
    END_OF_WAIT.accumulateAndGet(
        Instant.now().plus(wait), BinaryOperator.maxBy(Comparator.naturalOrder()));
  }

  /** Returns what is left of the longest wait for a rate limit. */
  public static Optional<Duration> rateLimitWait() {
    return Optional.of(Duration.between(Instant.now(), END_OF_WAIT.get()))
        .filter(left -> !left.isNegative());
  }
}
