package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.spark.session.TaskWarnings;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;

/** Reads any {@link MixpanelInputPartition}. */
public record MixpanelPartitionReaderFactory(PacingSlots pacing, TaskWarnings warnings)
    implements PartitionReaderFactory {
  public MixpanelPartitionReaderFactory(PacingSlots pacing) {
    this(pacing, TaskWarnings.ofNewJob());
  }

  @Override
  public PartitionReader<InternalRow> createReader(InputPartition partition) {
    return new MixpanelPartitionReader(
        (MixpanelInputPartition) partition,
        RequestContexts.inSlot(pacing.current(), warnings::add));
  }
}
