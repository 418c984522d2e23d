package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.ingest.ByteQuota;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.DataWriterFactory;
import org.apache.spark.sql.connector.write.streaming.StreamingDataWriterFactory;

/**
 * Gives each task its share of the job's requests and bytes.
 *
 * @param spent by earlier writes and micro-batches
 */
record MixpanelWriterFactory(
    WritePlan plan, String queryId, int partitions, List<ByteQuota.Spent> spent)
    implements DataWriterFactory, StreamingDataWriterFactory {
  @Override
  public DataWriter<InternalRow> createWriter(int partition, long task) {
    return createWriter(partition, task, 0);
  }

  @Override
  public DataWriter<InternalRow> createWriter(int partition, long task, long epoch) {
    ByteQuota quota = new ByteQuota(ByteQuota.PER_MINUTE / partitions);
    spent.forEach(
        earlier ->
            quota.add(new ByteQuota.Spent(earlier.bytes() / partitions, earlier.millisLeft())));
    RejectedFolder folder = plan.rejectedFolder();
    return new MixpanelDataWriter(
        plan,
        quota,
        Math.max(1, plan.maxWorkers() / partitions),
        folder == null
            ? null
            : folder.new Part("%s-%s-%s".formatted(queryId, epoch, partition), task));
  }
}
