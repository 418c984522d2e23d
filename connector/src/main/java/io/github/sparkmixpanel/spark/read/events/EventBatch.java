package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.spark.scan.DivisibleBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelPartitionReaderFactory;
import io.github.sparkmixpanel.spark.scan.PacingSlots;
import io.github.sparkmixpanel.spark.scan.Partitions;
import io.github.sparkmixpanel.spark.scan.SinglePartitionBatch;
import io.github.sparkmixpanel.support.Lazy;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A planned read of events. */
final class EventBatch implements DivisibleBatch {
  private record Identity(EventOrigin origin, EventSelection selection, EventRowFormat format) {}

  private final EventOrigin origin;
  private final EventSelection selection;
  private final EventRowFormat format;
  private final SparkSession spark;

  /** Planning lists the cache's folder, which is slow on an object store. */
  private final Lazy<ChunkPlan> plan;

  EventBatch(
      EventOrigin origin, EventSelection selection, EventRowFormat format, SparkSession spark) {
    this.origin = origin;
    this.selection = selection;
    this.format = format;
    this.spark = spark;
    this.plan = new Lazy<>(() -> origin.plan(selection, spark));
  }

  EventOrigin origin() {
    return origin;
  }

  EventSelection selection() {
    return selection;
  }

  EventRowFormat format() {
    return format;
  }

  SparkSession spark() {
    return spark;
  }

  EventBatch with(EventSelection narrowed) {
    return new EventBatch(origin, narrowed, format, spark);
  }

  EventBatch with(EventRowFormat other) {
    return new EventBatch(origin, selection, other, spark);
  }

  @Override
  public StructType schema() {
    return format.columns().schema();
  }

  @Override
  public String describe() {
    return "Mixpanel events of %s, %s%s"
        .formatted(origin.name(), String.join(", ", plan.get().facts()), describeFilters());
  }

  @Override
  public Optional<Long> projectId() {
    return origin.projectId();
  }

  @Override
  public Optional<DateRange> dates() {
    return origin.dates(selection);
  }

  @Override
  public OptionalLong estimatedBytes() {
    return origin.estimatedBytes();
  }

  @Override
  public Map<String, String> filters() {
    return selection.filters();
  }

  /** A limit counts rows across chunks, so a read with a limit is not split. */
  @Override
  public List<SinglePartitionBatch> parts() {
    origin.prepare();
    List<List<Chunk>> groups = plan.get().partitions();
    PacingSlots pacing = PacingSlots.forJobs(groups.size(), spark);
    return (selection.limit() == null
            ? Partitions.inOriginalOrder(groups).stream().map(List::of)
            : groups.stream())
        .map(chunks -> part(chunks, pacing))
        .toList();
  }

  /** Returns a part for each of these requests, in place of those that the read would plan. */
  List<SinglePartitionBatch> parts(List<DateRange> requests, int jobs) {
    origin.prepare();
    Connection connection = ((ApiOrigin) origin).connection();
    PacingSlots pacing = PacingSlots.forJobs(jobs, spark);
    return Lists.map(
        requests, dates -> part(List.of(new ApiChunk(connection, dates, selection)), pacing));
  }

  @Override
  public int jobs(boolean inOneProcess) {
    return Math.max(1, plan.get().partitions().size());
  }

  @Override
  public Optional<String> joinColumn() {
    return Optional.of(EventColumn.EVENT_NAME.columnName())
        .filter(name -> selection.limit() == null && format.columns().hasCore(name));
  }

  @Override
  public MixpanelBatch narrowedAtRuntime(List<Filter> filters) {
    return with(selection.narrowedBy(filters));
  }

  @Override
  public InputPartition[] planInputPartitions() {
    origin.prepare();
    return plan.get().partitions().stream().map(this::partition).toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new MixpanelPartitionReaderFactory(
        PacingSlots.forPartitions(plan.get().partitions().size(), spark));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EventBatch batch && identity().equals(batch.identity());
  }

  @Override
  public int hashCode() {
    return identity().hashCode();
  }

  private Identity identity() {
    return new Identity(origin, selection, format);
  }

  EventPartition partition(List<Chunk> chunks) {
    return new EventPartition(origin.name(), chunks, selection.limit(), format);
  }

  private SinglePartitionBatch part(List<Chunk> chunks, PacingSlots pacing) {
    Optional<DateRange> days =
        chunks.stream().flatMap(chunk -> chunk.days().stream()).reduce(DateRange::span);
    return new SinglePartitionBatch(
        days.map(DateRange::toString).orElse(chunks.get(0).label()),
        days,
        schema(),
        partition(chunks),
        pacing,
        /* startsFirst= */ false);
  }
}
