package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.ingest.ByteQuota;
import io.github.sparkmixpanel.spark.session.TaskWarnings;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.DataWriterFactory;

/**
 * Gives each task its share of the job's requests and bytes.
 *
 * @param spent by earlier writes and micro-batches
 */
record MixpanelWriterFactory(
    WritePlan plan,
    String writeId,
    int partitions,
    List<ByteQuota.Spent> spent,
    TaskWarnings warnings)
    implements DataWriterFactory {
  @Override
  public DataWriter<InternalRow> createWriter(int partition, long task) {
    ByteQuota quota = new ByteQuota(ByteQuota.PER_MINUTE / partitions);
    spent.forEach(
        earlier ->
            quota.add(new ByteQuota.Spent(earlier.bytes() / partitions, earlier.millisLeft())));
    RejectedFolder folder = plan.rejectedFolder();
    return new MixpanelDataWriter(
        plan,
        quota,
        plan.maxWorkers() / partitions + (partition < plan.maxWorkers() % partitions ? 1 : 0),
        folder == null ? null : folder.new Part(writeId + "-" + partition, task),
        warnings);
  }
}
