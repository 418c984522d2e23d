package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.scan.DivisibleBatch;
import io.github.sparkmixpanel.spark.scan.PacingSlots;
import io.github.sparkmixpanel.spark.scan.SinglePartitionBatch;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.types.StructType;

/** A planned read of the files of profiles or of identities. */
record FileBatch<R>(FileTable<R> table, ScanColumns columns, SparkSession spark)
    implements DivisibleBatch {
  @Override
  public StructType schema() {
    return columns.schema();
  }

  @Override
  public String describe() {
    return "%s of %s, files: %s, requests: 0"
        .formatted(table.name(), table.files().name(), table.files().files().size());
  }

  @Override
  public OptionalLong estimatedBytes() {
    return table.files().estimatedBytes();
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return table.partitions(columns, spark).toArray(InputPartition[]::new);
  }

  @Override
  public List<SinglePartitionBatch> parts() {
    return Lists.map(
        table.partitions(columns, spark),
        partition ->
            new SinglePartitionBatch(
                partition.splits().get(0).label(),
                Optional.empty(),
                schema(),
                partition,
                PacingSlots.NONE,
                /* startsFirst= */ false));
  }

  @Override
  public int jobs(boolean inOneProcess) {
    return SparkSettings.taskSlots(spark);
  }
}
