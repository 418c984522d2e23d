package io.github.sparkmixpanel.client.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.client.caller.UsageCounters;
import io.github.sparkmixpanel.client.caller.UsageCounters.Counter;
import io.github.sparkmixpanel.client.ingest.BatchSender.Pending;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.support.DaemonThreads;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Gathers one task's rows into batches, and fills the next while a few are under way. */
public final class Uploader implements AutoCloseable {
  private static final int MAX_RECORDS = 2000;

  /**
   * Where the batches go.
   *
   * @param sender null for a dry run
   * @param keepsRows whether a rejection needs all of its row's columns
   */
  public record Settings(
      RecordFormat format, @Nullable BatchSender sender, int requestsAtOnce, boolean keepsRows) {}

  private final Settings settings;
  private final UsageCounters usage;
  private final Consumer<Rejection> onRejection;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(DaemonThreads.named("spark-mixpanel-upload"));
  private final CompletionService<List<Rejection>> sent = new ExecutorCompletionService<>(threads);
  private int underWay;
  private List<Pending> batch = new ArrayList<>();
  private int batchBytes;

  private Optional<String> firstRecord = Optional.empty();

  /** The consumer runs on the thread that adds the rows, and may throw to end the upload. */
  public Uploader(Settings settings, UsageCounters usage, Consumer<Rejection> onRejection) {
    this.settings = settings;
    this.usage = usage;
    this.onRejection = onRejection;
  }

  public void add(ObjectNode row) {
    byte[] record;
    try {
      record = settings.format().encode(row, usage);
    } catch (RowFault fault) {
      reject(new Rejection(row, String.valueOf(fault.getMessage()), /* isMixpanels= */ false));
      return;
    }
    if (record == null) {
      usage.add(Counter.EMPTY_ROWS, 1);
      return;
    }
    BatchSender sender = settings.sender();
    if (sender == null && firstRecord.isEmpty()) {
      firstRecord = Optional.of(new String(record, UTF_8));
    }
    if (batch.size() == MAX_RECORDS
        || batchBytes + record.length
            >= (sender == null ? BatchSender.MAX_BYTES : sender.maxBytes())) {
      flush();
    }
    batch.add(
        new Pending(
            settings.keepsRows() ? row : row.retain(settings.format().keyColumns()),
            ByteBuffer.wrap(record)));
    batchBytes += record.length + 1;
  }

  /** Returns when every row is stored or rejected. */
  public void finish() {
    flush();
    awaitUntil(0);
  }

  /** Returns the first record that a dry run would have sent. */
  public Optional<String> firstRecord() {
    return firstRecord;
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
      sent.submit(() -> sender.send(full));
      underWay++;
    }
    batch = new ArrayList<>();
    batchBytes = 0;
  }

  /** Also takes every other outcome that is ready, so that a failure stops the task early. */
  private void awaitUntil(int most) {
    try {
      for (Future<List<Rejection>> done = next(most); done != null; done = next(most)) {
        underWay--;
        done.get().forEach(this::reject);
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

  private @Nullable Future<List<Rejection>> next(int most) throws InterruptedException {
    return underWay > most ? sent.take() : sent.poll();
  }

  private void reject(Rejection rejection) {
    usage.add(Counter.ROWS_REFUSED, 1);
    onRejection.accept(rejection);
  }
}
