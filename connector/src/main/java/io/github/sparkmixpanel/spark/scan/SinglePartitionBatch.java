package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.client.export.DateRange;
import java.util.Optional;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.types.StructType;

/**
 * The smallest part of a read that can succeed or fail alone: a chunk, a page or a file.
 *
 * @param dates the days that it covers, if it is a chunk
 * @param startsFirst true if it may take longer than the others
 */
public record SinglePartitionBatch(
    String label,
    Optional<DateRange> dates,
    StructType schema,
    MixpanelInputPartition partition,
    PacingSlots pacing,
    boolean startsFirst)
    implements MixpanelBatch {

  @Override
  public String describe() {
    return "Mixpanel " + label;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return new InputPartition[] {partition};
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new MixpanelPartitionReaderFactory(pacing);
  }
}
