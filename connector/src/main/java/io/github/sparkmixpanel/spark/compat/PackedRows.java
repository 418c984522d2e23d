package io.github.sparkmixpanel.spark.compat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.Platform;

/** Packs rows into bytes, in Spark's own layout, each behind its length. */
public final class PackedRows {
  private final Function<InternalRow, UnsafeRow> layout;
  private final ByteArrayOutputStream packed = new ByteArrayOutputStream();

  public PackedRows(StructType schema) {
    layout =
        Internals.orFail(
            () -> UnsafeProjection.create(schema)::apply,
            "reading DuckDB on a cluster",
            "Query the file with a Workspace instead.");
  }

  public void add(InternalRow row) {
    byte[] bytes = layout.apply(row).getBytes();
    // A long keeps the rows aligned.
    packed.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(bytes.length).array());
    packed.writeBytes(bytes);
  }

  public int bytes() {
    return packed.size();
  }

  /** Returns the rows that were added since the last call. */
  public byte[] take() {
    byte[] bytes = packed.toByteArray();
    packed.reset();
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
