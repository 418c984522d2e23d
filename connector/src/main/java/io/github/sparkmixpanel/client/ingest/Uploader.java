package io.github.sparkmixpanel.client.ingest;

import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.client.ingest.BatchSender.Pending;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.support.DaemonThreads;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers one task's rows into batches, and fills the next while a few are under way. */
public final class Uploader implements AutoCloseable {
  private static final int MAX_RECORDS = 2000;

  /**
   * Where the batches go.
   *
   * @param sender null for a dry run
   * @param stopsAtRefusal whether a refused row keeps any further batch from being sent
   */
  public record Settings(
      @Nullable BatchSender sender, int requestsAtOnce, boolean stopsAtRefusal) {}

  private final Settings settings;
  private final UsageCounters usage;
  private final Consumer<Rejection> onRejection;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(DaemonThreads.named("spark-mixpanel-upload"));
  private final CompletionService<Boolean> sent = new ExecutorCompletionService<>(threads);
  private final Queue<Rejection> refusals = new ConcurrentLinkedQueue<>();
  private int underWay;
  private List<Pending> batch = new ArrayList<>();
  private int batchBytes;

  private boolean isStopped;

  /** The consumer runs on the thread that adds the rows, and may throw to end the upload. */
  public Uploader(Settings settings, UsageCounters usage, Consumer<Rejection> onRejection) {
    this.settings = settings;
    this.usage = usage;
    this.onRejection = onRejection;
  }

  /** Takes a record, and the JSON of the row to report if it is refused. */
  public void add(byte[] record, String row) {
    BatchSender sender = settings.sender();
    if (batch.size() == MAX_RECORDS
        || batchBytes + record.length
            >= (sender == null ? BatchSender.MAX_BYTES : sender.maxBytes())) {
      flush();
    }
    batch.add(new Pending(row, ByteBuffer.wrap(record)));
    batchBytes += record.length + 1;
  }

  /** Returns when every request has its reply. */
  public void finish() {
    flush();
    awaitUntil(0);
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The queue hands it back.
  private void flush() {
    List<Pending> full = batch;
    BatchSender sender = settings.sender();
    if (full.isEmpty()) {
      return;
    }
    if (sender == null) {
      usage.add(Counter.ROWS_SENT, full.size());
      usage.add(Counter.BYTES_SENT, batchBytes);
      usage.add(Counter.REQUESTS, 1);
    } else {
      awaitUntil(settings.requestsAtOnce() - 1);
      if (!isStopped) {
        sent.submit(() -> sender.send(full, refusals::add), true);
        underWay++;
      }
    }
    batch = new ArrayList<>();
    batchBytes = 0;
  }

  /** Also takes every other outcome that is ready, so that a failure stops the task early. */
  private void awaitUntil(int most) {
    try {
      for (Future<Boolean> done = next(most); done != null; done = next(most)) {
        underWay--;
        while (!refusals.isEmpty()) {
          reject(refusals.remove());
        }
        done.get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException("The write to Mixpanel was cancelled.");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException own
          ? own
          : new IllegalStateException(e.getCause());
    }
  }

  private @Nullable Future<Boolean> next(int most) throws InterruptedException {
    return underWay > most ? sent.take() : sent.poll();
  }

  private void reject(Rejection rejection) {
    isStopped = settings.stopsAtRefusal();
    onRejection.accept(rejection);
  }
}
