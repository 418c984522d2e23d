package io.github.sparkmixpanel.spark.read.events;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.client.export.Chunking;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.CacheOptions;
import io.github.sparkmixpanel.option.declared.ColumnOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.StreamOptions;
import io.github.sparkmixpanel.spark.read.stream.CheckpointOffset;
import io.github.sparkmixpanel.spark.read.stream.EventOffset;
import io.github.sparkmixpanel.spark.read.stream.OffsetPlanner;
import io.github.sparkmixpanel.spark.read.stream.ProcessingWindow;
import io.github.sparkmixpanel.spark.scan.MixpanelPartitionReaderFactory;
import io.github.sparkmixpanel.spark.scan.PacingSlots;
import io.github.sparkmixpanel.spark.scan.Partitions;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.streaming.MicroBatchStream;
import org.apache.spark.sql.connector.read.streaming.Offset;
import org.apache.spark.sql.connector.read.streaming.ReadLimit;
import org.apache.spark.sql.connector.read.streaming.SupportsTriggerAvailableNow;
import org.jspecify.annotations.Nullable;

/** Events as a stream. A micro-batch is defined by its two offsets, so Spark can replay it. */
final class EventMicroBatchStream implements MicroBatchStream, SupportsTriggerAvailableNow {
  private record MaxDays(int days) implements ReadLimit {}

  private final EventBatch batch;
  private final ApiOrigin origin;
  private final Options options;
  private final OffsetPlanner planner;
  private @Nullable Instant availableAt;

  EventMicroBatchStream(EventBatch batch, Options options) {
    for (Option<?> option :
        List.of(EventOptions.FILES, EventOptions.LIMIT, CacheOptions.CACHE_DIR)) {
      // Ignore a cache_dir that the session sets, as it is meant for batch reads.
      if (options.has(option, Options.Layer.READ)
          || (options.has(option) && !option.equals(CacheOptions.CACHE_DIR))) {
        throw options.invalid(option, "a stream cannot use it; leave it out");
      }
    }
    batch.dates(); // Fails if there is no first day.
    this.batch = batch;
    this.origin = (ApiOrigin) batch.origin();
    this.options = options;
    EventSelection selection = batch.selection();
    int lookback = options.get(EventOptions.LOOKBACK_DAYS);
    DateRange openDays = new DateRange(LocalDate.EPOCH, LocalDate.EPOCH.plusDays(lookback));
    this.planner =
        new OffsetPlanner(
            requireNonNull(selection.from()),
            options.find(EventOptions.TO_DATE).orElse(new DateSpec.DaysAgo(0)),
            selection.zone(),
            lookback,
            options.get(StreamOptions.PROCESSING_DELAY),
            options
                .get(StreamOptions.MIN_POLL_INTERVAL)
                .multipliedBy(origin.chunking().splitWide(openDays).size()),
            origin.projectId().orElse(null));
  }

  @Override
  public Offset initialOffset() {
    return new CheckpointOffset(Optional.empty());
  }

  @Override
  public Offset deserializeOffset(String json) {
    EventOffset offset = EventOffset.parse(json);
    planner.requireSameProject(offset);
    return new CheckpointOffset(Optional.of(offset));
  }

  @Override
  public ReadLimit getDefaultReadLimit() {
    return new MaxDays(options.get(StreamOptions.MAX_DAYS_PER_TRIGGER));
  }

  @Override
  public void prepareForTriggerAvailableNow() {
    availableAt = Instant.now();
  }

  /** Only {@code Trigger.Once} comes with another limit than ours, and it wants everything. */
  @Override
  public @Nullable Offset latestOffset(Offset start, ReadLimit limit) {
    Optional<EventOffset> next =
        planner.next(
            CheckpointOffset.in(start),
            requireNonNullElse(availableAt, Instant.now()),
            limit instanceof MaxDays most ? most.days() : Integer.MAX_VALUE,
            availableAt == null && limit instanceof MaxDays);
    return next.isEmpty() ? null : new CheckpointOffset(next);
  }

  @Override
  public Offset latestOffset() {
    throw new UnsupportedOperationException(
        "Spark gives a source with read limits its start offset");
  }

  @Override
  public InputPartition[] planInputPartitions(Offset start, Offset end) {
    origin.prepare();
    List<Chunk> chunks =
        ProcessingWindow.between(
                CheckpointOffset.in(start), CheckpointOffset.in(end).orElseThrow(), planner.zone())
            .stream()
            .flatMap(this::chunks)
            .toList();
    return Partitions.roundRobin(chunks, origin.workers(chunks.size(), batch.spark())).stream()
        .map(batch::partition)
        .toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new MixpanelPartitionReaderFactory(
        PacingSlots.forJobs(EventOptions.MAX_CONCURRENT_EXPORTS, batch.spark()));
  }

  @Override
  public void commit(Offset end) {
    // Mixpanel keeps its events whether or not they were read.
  }

  @Override
  public void stop() {
    // Only tasks hold connections.
  }

  @Override
  public String toString() {
    return "Mixpanel events of " + origin.name() + batch.describeFilters();
  }

  private Stream<Chunk> chunks(ProcessingWindow window) {
    EventSelection given = batch.selection();
    EventSelection selection =
        options.get(ColumnOptions.PUSH_FILTERS)
            ? given.withWhere(window.narrow(given.where()))
            : given;
    Chunking chunking = origin.chunking();
    return (window.after() == null
            ? chunking.split(window.dates())
            : chunking.splitWide(window.dates()))
        .stream()
            .map(
                dates ->
                    new StreamedChunk(new ApiChunk(origin.connection(), dates, selection), window));
  }
}
