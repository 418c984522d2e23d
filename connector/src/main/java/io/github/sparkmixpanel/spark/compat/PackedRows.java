package io.github.sparkmixpanel.spark.compat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.Platform;

/** Packs rows into bytes, in Spark's own layout, each behind its length. */
public final class PackedRows {
  private final Function<InternalRow, UnsafeRow> layout;
  private ByteBuffer packed = ByteBuffer.allocate(1 << 16);

  public PackedRows(StructType schema) {
    layout =
        Internals.orFail(
            () -> UnsafeProjection.create(schema)::apply,
            "reading DuckDB on a cluster, writing to Mixpanel or syncing a lake table",
            "Use a Workspace and its DuckDB file instead.");
  }

  public void add(InternalRow row) {
    UnsafeRow laidOut = row instanceof UnsafeRow ready ? ready : layout.apply(row);
    int needed = packed.position() + Long.BYTES + laidOut.getSizeInBytes();
    if (needed > packed.capacity()) {
      packed = ByteBuffer.allocate(Math.max(needed, 2 * packed.capacity())).put(packed.flip());
    }
    // A long keeps the rows aligned.
    laidOut.writeTo(packed.putLong(laidOut.getSizeInBytes()));
  }

  public int bytes() {
    return packed.position();
  }

  /** Returns the rows that were added since the last call. */
  public byte[] take() {
    byte[] bytes = Arrays.copyOf(packed.array(), packed.position());
    packed.clear();
    return bytes;
  }

  /** Returns the row at the buffer's position, and moves past it. */
  public static InternalRow unpack(ByteBuffer packed, int fields) {
    int length = (int) packed.getLong();
    UnsafeRow row = new UnsafeRow(fields);
    long start = packed.arrayOffset() + (long) packed.position();
    row.pointTo(packed.array(), Platform.BYTE_ARRAY_OFFSET + start, length);
    packed.position(packed.position() + length);
    return row;
  }
}
