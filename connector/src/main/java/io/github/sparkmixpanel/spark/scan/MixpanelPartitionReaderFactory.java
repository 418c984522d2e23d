package io.github.sparkmixpanel.spark.scan;

import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;

/** Reads any {@link MixpanelInputPartition}. */
public record MixpanelPartitionReaderFactory(PacingSlots pacing) implements PartitionReaderFactory {
  @Override
  public PartitionReader<InternalRow> createReader(InputPartition partition) {
    return new MixpanelPartitionReader((MixpanelInputPartition) partition, pacing.current());
  }
}
