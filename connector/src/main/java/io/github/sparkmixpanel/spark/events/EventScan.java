package io.github.sparkmixpanel.spark.events;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.spark.scan.Lanes;
import io.github.sparkmixpanel.spark.scan.Metrics;
import io.github.sparkmixpanel.spark.scan.TaskReader;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.types.StructType;

/** A planned read. Being a value lets Spark see that both sides of a self-join are one download. */
record EventScan(EventOrigin origin, EventSelection selection, EventRowFormat format)
    implements Scan, Batch {

  @Override
  public StructType readSchema() {
    return format.schema();
  }

  @Override
  public String description() {
    return Stream.concat(origin.describe(selection).stream(), selection.describeFilters().stream())
        .collect(joining(", ", "Mixpanel events of " + origin.name() + ", ", ""));
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.UNSUPPORTED;
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return Metrics.supported();
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return origin.plan(selection).stream()
        .map(pieces -> new EventPartition(origin.name(), pieces, selection.limit()))
        .toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new ReaderFactory(format, Lanes.forPartitions(origin.plan(selection).size()));
  }

  private record ReaderFactory(EventRowFormat format, Lanes lanes)
      implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      return new TaskReader(
          lanes, caller -> new EventRows((EventPartition) partition, format, caller));
    }
  }
}
