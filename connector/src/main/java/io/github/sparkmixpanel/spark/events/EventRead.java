package io.github.sparkmixpanel.spark.events;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.spark.scan.Lanes;
import io.github.sparkmixpanel.spark.scan.PlannedRead;
import io.github.sparkmixpanel.spark.scan.TaskReaderFactory;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;

/** A planned read of events. */
record EventRead(EventOrigin origin, EventSelection selection, EventRowFormat format)
    implements PlannedRead {

  EventRead with(EventSelection narrowed) {
    return new EventRead(origin, narrowed, format);
  }

  @Override
  public StructType schema() {
    return format.columns().schema();
  }

  @Override
  public String describe() {
    return Stream.concat(origin.describe(selection).stream(), selection.describeFilters().stream())
        .collect(joining(", ", "Mixpanel events of " + origin.name() + ", ", ""));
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
    return origin.plan(selection).stream()
        .map(pieces -> new EventPartition(origin.name(), pieces, selection.limit(), format))
        .toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new TaskReaderFactory(Lanes.forPartitions(origin.plan(selection).size()));
  }
}
