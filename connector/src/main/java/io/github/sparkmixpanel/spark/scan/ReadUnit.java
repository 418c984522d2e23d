package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.export.DateRange;
import java.util.Optional;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.types.StructType;

/**
 * The smallest part of a read that can succeed or fail alone: a chunk, a page or a file.
 *
 * @param dates the days that it covers, if it is a chunk
 * @param mayRunOn whether it may take longer than the others, and so should start first
 */
public record ReadUnit(
    String label,
    Optional<DateRange> dates,
    StructType schema,
    RowPartition partition,
    Lanes lanes,
    boolean mayRunOn)
    implements PlannedRead {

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
    return new TaskReaderFactory(lanes);
  }
}
