package io.github.sparkmixpanel.api;

import io.github.sparkmixpanel.error.CancelledException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;

/** Keeps a process's exports for one project within Mixpanel's three starts a second. */
final class StartPacer {
  /** A third of a second, and a margin for uneven travel times. */
  static final Duration SPACING = Duration.ofMillis(370);

  private static final Duration POLL = Duration.ofMillis(10);
  private static final Map<String, StartPacer> BY_BUDGET = new ConcurrentHashMap<>();

  private final Semaphore turn = new Semaphore(1);
  private volatile long nextStartNanos = System.nanoTime();

  static StartPacer of(String budget) {
    return BY_BUDGET.computeIfAbsent(budget, key -> new StartPacer());
  }

  /**
   * Waits until a request may start. The spacing counts from the moment that the returned action
   * first runs, so a slow connection cannot bunch requests together.
   */
  Runnable awaitTurn(Caller caller) {
    while (!turn.tryAcquire()) {
      caller.sleep(POLL);
    }
    try {
      caller.sleep(Duration.ofNanos(nextStartNanos - System.nanoTime()));
      caller.sleep(caller.lane().untilNextSlot(Instant.now(), SPACING));
    } catch (CancelledException e) {
      turn.release();
      throw e;
    }
    AtomicBoolean held = new AtomicBoolean(true);
    return () -> {
      if (held.getAndSet(false)) {
        nextStartNanos = System.nanoTime() + SPACING.toNanos();
        turn.release();
      }
    };
  }
}
