package io.github.sparkmixpanel.api;

import io.github.sparkmixpanel.error.CancelledException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;

/** Keeps exports within Mixpanel's three starts a second. */
final class ExportGate implements Gate {
  /** A third of a second, and a margin for uneven travel times. */
  static final Duration SPACING = Duration.ofMillis(370);

  private final Semaphore turn = new Semaphore(1);
  private volatile long nextStartNanos = System.nanoTime();

  @Override
  public Pass enter(ApiRequest request, Caller caller) {
    caller.acquire(turn);
    try {
      caller.sleep(Duration.ofNanos(nextStartNanos - System.nanoTime()));
      caller.sleep(caller.lane().untilNextSlot(Instant.now(), SPACING));
    } catch (CancelledException e) {
      turn.release();
      throw e;
    }
    return new Turn();
  }

  /** The spacing counts from the send, so that a slow connection cannot bunch requests together. */
  private final class Turn implements Pass {
    private final AtomicBoolean held = new AtomicBoolean(true);

    @Override
    public void sent() {
      if (held.getAndSet(false)) {
        nextStartNanos = System.nanoTime() + SPACING.toNanos();
        turn.release();
      }
    }

    @Override
    public void finished() {
      sent();
    }
  }
}
