package io.github.sparkmixpanel.spark.compute;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Sorts one task's rows a run at a time, and cuts each run into blocks. */
final class EventRuns {
  private static final int RUN_BYTES = 16 << 20;

  /** A reader holds at most one block of each run. */
  private static final int BLOCK_BYTES = 4 << 10;

  private static final int DIGITS = 1 << Byte.SIZE;

  private final Iterator<InternalRow> rows;
  private final int partitions;
  private ByteBuffer run = ByteBuffer.allocate(BLOCK_BYTES);

  EventRuns(Iterator<InternalRow> rows, int partitions) {
    this.rows = rows;
    this.partitions = partitions;
  }

  /** Returns the blocks of the next run, or null after the last. */
  @Nullable List<byte[]> next() {
    if (!rows.hasNext()) {
      return null;
    }
    long[] places = sortedByHash(fill());
    List<byte[]> blocks = new ArrayList<>();
    ByteArrayOutputStream block = new ByteArrayOutputStream(2 * BLOCK_BYTES);
    List<EventBlock> ofOneHash = new ArrayList<>();
    for (int i = 0; i < places.length; i++) {
      ofOneHash.add(new EventBlock(run.array(), (int) places[i]));
      boolean isLast = i + 1 == places.length;
      if (isLast || hashIn(places[i + 1]) != hashIn(places[i])) {
        Collections.sort(ofOneHash);
        for (EventBlock event : ofOneHash) {
          cutIf(block.size() >= BLOCK_BYTES, block, blocks);
          event.copyTo(block);
        }
        ofOneHash.clear();
        cutIf(isLast || partitionOf(places[i + 1]) != partitionOf(places[i]), block, blocks);
      }
    }
    return blocks;
  }

  /** Returns the hash and the position of each event in one number, which sorts fastest. */
  private long[] fill() {
    LongStream.Builder places = LongStream.builder();
    for (run.clear(); run.position() < RUN_BYTES && rows.hasNext(); ) {
      InternalRow row = rows.next();
      UTF8String[] texts = PackedEvent.textsOf(row);
      int size = PackedEvent.sizeOf(texts);
      int hash = PackedEvent.hashOfUser(texts);
      if (run.remaining() < EventBlock.HEADER_BYTES + size) {
        run =
            ByteBuffer.allocate(
                    Math.min(4 * run.capacity(), RUN_BYTES + BLOCK_BYTES)
                        + EventBlock.HEADER_BYTES
                        + size)
                .put(run.flip());
      }
      places.add((long) hash << Integer.SIZE | run.position());
      PackedEvent.pack(row, texts, run.putInt(hash).putInt(size));
    }
    return places.build().toArray();
  }

  /** A radix sort, since {@code Arrays.sort} took a tenth of a funnel's time. */
  private static long[] sortedByHash(long[] places) {
    long[] from = places;
    long[] to = new long[places.length];
    for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
      int[] starts = new int[DIGITS + 1];
      for (long place : from) {
        starts[digitOf(place, shift) + 1]++;
      }
      for (int digit = 1; digit < DIGITS; digit++) {
        starts[digit] += starts[digit - 1];
      }
      for (long place : from) {
        to[starts[digitOf(place, shift)]++] = place;
      }
      long[] spare = from;
      from = to;
      to = spare;
    }
    return from;
  }

  /** Flips the sign, so that negative hashes come first. */
  private static int digitOf(long place, int shift) {
    return ((hashIn(place) ^ Integer.MIN_VALUE) >>> shift) & (DIGITS - 1);
  }

  private int partitionOf(long place) {
    return EventBlock.partitionOf(hashIn(place), partitions);
  }

  private static int hashIn(long place) {
    return (int) (place >> Integer.SIZE);
  }

  private static void cutIf(boolean isDue, ByteArrayOutputStream block, List<byte[]> blocks) {
    if (isDue) {
      blocks.add(block.toByteArray());
      block.reset();
    }
  }
}
