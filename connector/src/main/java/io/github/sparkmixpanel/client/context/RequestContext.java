package io.github.sparkmixpanel.client.context;

import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.support.DaemonThreads;
import io.github.sparkmixpanel.support.io.Folders;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import okhttp3.Call;

/** The task or thread on whose behalf requests are sent: it counts, waits and can be cancelled. */
public final class RequestContext {
  private static final Duration POLL = Duration.ofMillis(10);

  private static final long WATCH_MILLIS = 100;
  private static final ScheduledExecutorService WATCHER =
      Executors.newSingleThreadScheduledExecutor(DaemonThreads.named("spark-mixpanel-watcher"));

  private final UsageCounters usage = new UsageCounters();
  private final CountDownLatch cancelled = new CountDownLatch(1);
  private final Consumer<String> warnings;
  private final PacingSlot slot;
  private final Path scratchFolder;

  /** The latest call of each thread that works in this context. */
  private final Map<Thread, Call> inFlight = new ConcurrentHashMap<>();

  /** For work outside Spark. */
  public RequestContext(Consumer<String> warnings) {
    this(warnings, PacingSlot.ONLY, Folders.temporary());
  }

  public RequestContext(Consumer<String> warnings, PacingSlot slot, Path scratchFolder) {
    this.scratchFolder = scratchFolder;
    this.warnings = warnings;
    this.slot = slot;
  }

  public UsageCounters usage() {
    return usage;
  }

  public Path scratchFolder() {
    return scratchFolder;
  }

  public void warn(String message) {
    warnings.accept(message);
  }

  /** Aborts the request or the wait under way, and all later ones. Any thread may call this. */
  public void cancel() {
    cancelled.countDown();
    inFlight.values().forEach(Call::cancel);
  }

  /** Cancels this context's work once the condition holds. Cancel the returned watch to end it. */
  public Future<?> cancelWhen(BooleanSupplier condition) {
    Runnable check =
        () -> {
          if (condition.getAsBoolean()) {
            cancel();
          }
        };
    return WATCHER.scheduleWithFixedDelay(check, WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
  }

  public void throwIfCancelled() {
    if (cancelled.getCount() == 0 || Thread.currentThread().isInterrupted()) {
      throw new CancelledException("The request to Mixpanel was cancelled.");
    }
  }

  public PacingSlot slot() {
    return slot;
  }

  public void track(Call call) {
    inFlight.put(Thread.currentThread(), call);
    throwIfCancelled();
  }

  public void acquire(Semaphore permits) {
    while (!permits.tryAcquire()) {
      sleep(POLL);
    }
  }

  public void sleep(Duration duration) {
    long start = System.nanoTime();
    try {
      if (!cancelled.await(duration.toNanos(), TimeUnit.NANOSECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      usage.add(
          UsageCounters.Counter.WAIT_MILLIS,
          Duration.ofNanos(System.nanoTime() - start).toMillis());
    }
    throwIfCancelled();
  }
}
