package io.github.sparkmixpanel.client.http;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.error.CancelledException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;

/** Keeps exports within Mixpanel's three starts a second. */
final class ExportLimiter implements RequestLimiter {
  private static final int STARTS = 3;

  /** A third of a second, and a margin for uneven travel times. */
  static final Duration SPACING = Duration.ofMillis(370);

  private static final long WINDOW_NANOS = SPACING.multipliedBy(STARTS).toNanos();

  private final Semaphore turn = new Semaphore(1);

  /**
   * When the latest requests were sent, oldest first. Only the thread whose turn it is uses this.
   */
  private final Deque<Long> starts =
      new ArrayDeque<>(Collections.nCopies(STARTS, System.nanoTime() - WINDOW_NANOS));

  /**
   * A process that is alone may start three requests at once. In a cluster, each starts one in each
   * of its time slots.
   */
  @Override
  public Pass enter(ApiRequest request, RequestContext context) {
    context.acquire(turn);
    try {
      long earliest =
          context.slot().count() == 1
              ? starts.getFirst() + WINDOW_NANOS
              : starts.getLast() + SPACING.toNanos();
      context.sleep(Duration.ofNanos(earliest - System.nanoTime()));
      context.sleep(context.slot().untilNextSlot(Instant.now(), SPACING));
    } catch (CancelledException e) {
      turn.release();
      throw e;
    }
    return new Turn();
  }

  /** A start counts from the send, so that a slow connection cannot bunch requests together. */
  private final class Turn implements Pass {
    private final AtomicBoolean held = new AtomicBoolean(true);

    @Override
    public void sent() {
      if (held.getAndSet(false)) {
        starts.removeFirst();
        starts.addLast(System.nanoTime());
        turn.release();
      }
    }

    @Override
    public void finished() {
      sent();
    }
  }
}
