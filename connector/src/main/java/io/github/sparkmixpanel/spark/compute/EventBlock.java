package io.github.sparkmixpanel.spark.compute;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A place in a series of {@link PackedEvent}s, each after its user's hash and its length. Places
 * compare by that hash, and then by the event.
 */
final class EventBlock implements Comparable<EventBlock> {
  static final int HEADER_BYTES = 2 * Integer.BYTES;

  private final byte[] bytes;
  private int hash;
  private int start;
  private int end;

  EventBlock(byte[] bytes, int position) {
    this.bytes = bytes;
    this.end = position;
    advance();
  }

  /** Gives each partition one range of hashes. */
  static int partitionOf(int hash, int partitions) {
    return (int) ((((long) hash - Integer.MIN_VALUE) * partitions) >>> Integer.SIZE);
  }

  int hash() {
    return hash;
  }

  PackedEvent event() {
    return new PackedEvent(Arrays.copyOfRange(bytes, start, end));
  }

  void copyTo(ByteArrayOutputStream block) {
    block.write(bytes, start - HEADER_BYTES, end - start + HEADER_BYTES);
  }

  /** Moves to the next event. Returns false if there is none. */
  boolean advance() {
    if (end == bytes.length) {
      return false;
    }
    ByteBuffer numbers = ByteBuffer.wrap(bytes);
    hash = numbers.getInt(end);
    start = end + HEADER_BYTES;
    end = start + numbers.getInt(end + Integer.BYTES);
    return true;
  }

  @Override
  public int compareTo(EventBlock other) {
    return hash == other.hash
        ? Arrays.compareUnsigned(bytes, start, end, other.bytes, other.start, other.end)
        : Integer.compare(hash, other.hash);
  }
}
