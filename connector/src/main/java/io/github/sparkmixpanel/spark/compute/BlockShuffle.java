package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.support.Flattened;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Shuffles and sorts events by user. Spark's cost for each row is several times that of the rules,
 * so events travel in small sorted blocks: Spark sorts those by their first event, and the reader
 * merges the ones that overlap.
 */
final class BlockShuffle {
  private BlockShuffle() {}

  /** Returns blocks for {@link #merge}. */
  static JavaRDD<byte[]> of(JavaRDD<InternalRow> rows) {
    int partitions = Math.max(rows.getNumPartitions(), rows.context().defaultParallelism());
    return rows.mapPartitions(part -> new Flattened<>(new EventRuns(part, partitions)::next))
        .mapToPair(block -> new Tuple2<>(block, true))
        .repartitionAndSortWithinPartitions(
            new ByHash(partitions), (Comparator<byte[]> & Serializable) BlockShuffle::compare)
        .keys();
  }

  /** Gives a partition's events in order, and then null. */
  static Supplier<@Nullable PackedEvent> merge(Iterator<byte[]> blocks) {
    return new Merge(blocks)::next;
  }

  private static int compare(byte[] one, byte[] other) {
    return new EventBlock(one, 0).compareTo(new EventBlock(other, 0));
  }

  private static final class ByHash extends Partitioner {
    private static final long serialVersionUID = 1;
    private final int partitions;

    ByHash(int partitions) {
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object block) {
      return EventBlock.partitionOf(new EventBlock((byte[]) block, 0).hash(), partitions);
    }
  }

  /** Opens a block only when its first event is due. */
  private static final class Merge {
    private final Iterator<byte[]> blocks;
    private final PriorityQueue<EventBlock> open = new PriorityQueue<>();

    /** The last to be queued. No later block has an event before its first. */
    private @Nullable EventBlock unread;

    Merge(Iterator<byte[]> blocks) {
      this.blocks = blocks;
      queueNext();
    }

    @Nullable PackedEvent next() {
      EventBlock first = open.poll();
      if (first == null) {
        return null;
      }
      if (first.equals(unread)) {
        queueNext();
      }
      PackedEvent event = first.event();
      if (first.advance()) {
        open.add(first);
      }
      return event;
    }

    private void queueNext() {
      unread = blocks.hasNext() ? new EventBlock(blocks.next(), 0) : null;
      if (unread != null) {
        open.add(unread);
      }
    }
  }
}
