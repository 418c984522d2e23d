package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.spark.scan.DivisibleRead;
import io.github.sparkmixpanel.spark.scan.Lanes;
import io.github.sparkmixpanel.spark.scan.Partitions;
import io.github.sparkmixpanel.spark.scan.PlannedRead;
import io.github.sparkmixpanel.spark.scan.ReadUnit;
import io.github.sparkmixpanel.spark.scan.TaskReaderFactory;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;

/** A planned read of events. */
record EventRead(
    EventOrigin origin, EventSelection selection, EventRowFormat format, SparkSession spark)
    implements DivisibleRead {

  EventRead with(EventSelection narrowed) {
    return new EventRead(origin, narrowed, format, spark);
  }

  EventRead with(EventRowFormat other) {
    return new EventRead(origin, selection, other, spark);
  }

  @Override
  public StructType schema() {
    return format.columns().schema();
  }

  @Override
  public String describe() {
    return "Mixpanel events of %s, %s%s"
        .formatted(
            origin.name(), String.join(", ", origin.describe(selection, spark)), describeFilters());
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

  /** A limit counts over all pieces, so under one they stay together. */
  @Override
  public List<ReadUnit> units() {
    origin.prepare();
    List<List<EventPiece>> groups = origin.plan(selection, spark);
    Lanes lanes = Lanes.forJobs(groups.size(), spark);
    return (selection.limit() == null
            ? Partitions.gather(groups).stream().map(List::of)
            : groups.stream())
        .map(pieces -> unit(pieces, lanes))
        .toList();
  }

  @Override
  public int jobs(boolean inOneProcess) {
    return Math.max(1, origin.plan(selection, spark).size());
  }

  @Override
  public Optional<String> joinColumn() {
    return Optional.of(EventColumn.EVENT_NAME.columnName())
        .filter(name -> selection.limit() == null && format.columns().hasCore(name));
  }

  @Override
  public PlannedRead narrowedAtRuntime(List<Filter> filters) {
    return with(selection.narrowedBy(filters));
  }

  @Override
  public InputPartition[] planInputPartitions() {
    origin.prepare();
    return origin.plan(selection, spark).stream()
        .map(this::partition)
        .toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new TaskReaderFactory(Lanes.forPartitions(origin.plan(selection, spark).size(), spark));
  }

  EventPartition partition(List<EventPiece> pieces) {
    return new EventPartition(origin.name(), pieces, selection.limit(), format);
  }

  private ReadUnit unit(List<EventPiece> pieces, Lanes lanes) {
    Optional<DateRange> days =
        pieces.stream().flatMap(piece -> piece.days().stream()).reduce(DateRange::span);
    return new ReadUnit(
        days.map(DateRange::toString).orElse(pieces.get(0).label()),
        days,
        schema(),
        partition(pieces),
        lanes,
        /* mayRunOn= */ false);
  }
}
