package io.github.sparkmixpanel.spark.read.duckdb;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.spark.compat.DriverBlocks;
import io.github.sparkmixpanel.spark.compat.PackedRows;
import io.github.sparkmixpanel.spark.scan.MixpanelInputPartition;
import io.github.sparkmixpanel.spark.scan.RowSource;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/**
 * Brings a query's rows to executors that share no disk with the driver.
 *
 * <p>The driver runs the query once and keeps the rows in blocks on its disk, which tasks fetch one
 * at a time. So each heap holds only a block, and every task and retry reads the same snapshot.
 */
final class BlockTransport {
  private static final int BLOCK_BYTES = 2 << 20;
  private static final int BLOCKS_PER_PARTITION = 16;

  private BlockTransport() {}

  /** Returns the partitions, in the order of the rows. */
  static List<MixpanelInputPartition> stage(DuckDbQuery query, SparkContext context) {
    DriverBlocks blocks = new DriverBlocks(context);
    int count;
    try {
      count = fill(blocks, query);
    } catch (RuntimeException e) {
      blocks.delete();
      throw e;
    }
    List<MixpanelInputPartition> partitions = new ArrayList<>();
    for (int first = 0; first < count; first += BLOCKS_PER_PARTITION) {
      int end = Math.min(first + BLOCKS_PER_PARTITION, count);
      partitions.add(new BlockRange(blocks, first, end, query.values().size()));
    }
    return partitions;
  }

  /** Returns the number of blocks. */
  private static int fill(DriverBlocks blocks, DuckDbQuery query) {
    PackedRows packed = new PackedRows(query.schema());
    int count = 0;
    try (RowSource rows = query.open(RequestContexts.onDriver())) {
      for (InternalRow row = rows.next(); row != null; row = rows.next()) {
        if (Thread.currentThread().isInterrupted()) {
          throw new CancelledException(
              "The read of " + query.source().file() + " was interrupted.");
        }
        if (packed.bytes() >= BLOCK_BYTES) {
          blocks.put(count++, packed.take());
        }
        packed.add(row);
      }
    }
    if (packed.bytes() > 0) {
      blocks.put(count++, packed.take());
    }
    return count;
  }

  private record BlockRange(DriverBlocks blocks, int first, int end, int fields)
      implements MixpanelInputPartition {
    @Override
    public RowSource open(RequestContext context) {
      return new RowSource() {
        private int number = first;
        private ByteBuffer block = ByteBuffer.allocate(0);

        @Override
        public @Nullable InternalRow next() {
          if (!block.hasRemaining() && number < end) {
            block = ByteBuffer.wrap(blocks.get(number++));
          }
          return block.hasRemaining() ? PackedRows.unpack(block, fields) : null;
        }
      };
    }
  }
}
