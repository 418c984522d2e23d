package io.github.sparkmixpanel.spark.events;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.export.Chunking;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.option.CacheOptions;
import io.github.sparkmixpanel.option.ColumnOptions;
import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.option.EventOptions;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.StreamOptions;
import io.github.sparkmixpanel.spark.scan.Lanes;
import io.github.sparkmixpanel.spark.scan.Partitions;
import io.github.sparkmixpanel.spark.scan.TaskReaderFactory;
import io.github.sparkmixpanel.spark.stream.Arrivals;
import io.github.sparkmixpanel.spark.stream.Pace;
import io.github.sparkmixpanel.spark.stream.Position;
import io.github.sparkmixpanel.spark.stream.PositionOffset;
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

/** Events as a stream. A batch is fixed by its two positions, so Spark can replay it. */
final class EventMicroBatches implements MicroBatchStream, SupportsTriggerAvailableNow {
  private record MaxDays(int days) implements ReadLimit {}

  private final EventRead read;
  private final ApiOrigin origin;
  private final Options options;
  private final Pace pace;
  private @Nullable Instant availableAt;

  EventMicroBatches(EventRead read, Options options) {
    for (Option<?> option :
        List.of(EventOptions.FILES, EventOptions.LIMIT, CacheOptions.CACHE_DIR)) {
      // A cache that the session sets for its batch reads is no mistake.
      if (options.has(option, Options.Layer.READ)
          || (options.has(option) && !option.equals(CacheOptions.CACHE_DIR))) {
        throw options.invalid(option, "a stream cannot use it; leave it out");
      }
    }
    read.dates(); // Fails if there is no first day.
    this.read = read;
    this.origin = (ApiOrigin) read.origin();
    this.options = options;
    EventSelection selection = read.selection();
    int lookback = options.get(EventOptions.LOOKBACK_DAYS);
    DateRange openDays = new DateRange(LocalDate.EPOCH, LocalDate.EPOCH.plusDays(lookback));
    this.pace =
        new Pace(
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
    return new PositionOffset(Optional.empty());
  }

  @Override
  public Offset deserializeOffset(String json) {
    Position position = Position.parse(json);
    pace.requireSameProject(position);
    return new PositionOffset(Optional.of(position));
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
    Optional<Position> next =
        pace.next(
            PositionOffset.in(start),
            requireNonNullElse(availableAt, Instant.now()),
            limit instanceof MaxDays most ? most.days() : Integer.MAX_VALUE,
            availableAt == null && limit instanceof MaxDays);
    return next.isEmpty() ? null : new PositionOffset(next);
  }

  @Override
  public Offset latestOffset() {
    throw new UnsupportedOperationException(
        "Spark gives a source with read limits its start offset");
  }

  @Override
  public InputPartition[] planInputPartitions(Offset start, Offset end) {
    origin.prepare();
    List<EventPiece> pieces =
        Arrivals.between(
                PositionOffset.in(start), PositionOffset.in(end).orElseThrow(), pace.zone())
            .stream()
            .flatMap(this::pieces)
            .toList();
    return Partitions.deal(pieces, origin.workers(pieces.size(), read.spark())).stream()
        .map(read::partition)
        .toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new TaskReaderFactory(Lanes.forJobs(EventOptions.MAX_CONCURRENT_EXPORTS, read.spark()));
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
    return "Mixpanel events of " + origin.name() + read.describeFilters();
  }

  private Stream<EventPiece> pieces(Arrivals arrivals) {
    EventSelection given = read.selection();
    EventSelection selection =
        options.get(ColumnOptions.PUSH_FILTERS)
            ? given.withWhere(arrivals.narrow(given.where()))
            : given;
    Chunking chunking = origin.chunking();
    return (arrivals.after() == null
            ? chunking.split(arrivals.dates())
            : chunking.splitWide(arrivals.dates()))
        .stream()
            .map(
                dates ->
                    new StreamedChunk(new Chunk(origin.connection(), dates, selection), arrivals));
  }
}
