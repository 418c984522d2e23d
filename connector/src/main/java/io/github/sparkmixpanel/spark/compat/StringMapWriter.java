package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MemberTexts;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.UnsafeMapData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/**
 * Writes a MAP&lt;STRING,STRING&gt; in the binary form of Spark's rows, which Spark then copies in
 * one piece. Each map is valid until the next is written.
 */
public final class StringMapWriter {
  private final MemberTexts members = new MemberTexts();
  private final StringArray keys = new StringArray();
  private final StringArray values = new StringArray();
  private byte[] map = new byte[0];

  /** Returns null for an object that {@link MemberTexts} does not take. */
  public @Nullable MapData write(JsonSlice object) {
    keys.clear();
    values.clear();
    if (!members.read(object, keys, values)) {
      return null;
    }
    int size = Long.BYTES + keys.size() + values.size();
    map = map.length < size ? new byte[2 * size] : map;
    ByteBuffer out = ByteBuffer.wrap(map).order(ByteOrder.nativeOrder()).putLong(keys.size());
    keys.writeTo(out);
    values.writeTo(out);
    return Internals.<Optional<MapData>>orElse(
            () -> {
              UnsafeMapData data = new UnsafeMapData();
              data.pointTo(map, Platform.BYTE_ARRAY_OFFSET, size);
              return Optional.of(data);
            },
            Optional::empty)
        .orElse(null);
  }

  /**
   * In words of 8 bytes: the count, a null bit for each item, its offset and length, and the texts.
   */
  private static final class StringArray implements MemberTexts.Sink {
    private static final VarHandle WORDS =
        MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
    private static final long NULL = -1;

    private final long[] places = new long[MemberTexts.MAX_MEMBERS];
    private byte[] texts = new byte[4096];
    private int count;
    private int textBytes;

    void clear() {
      count = 0;
      textBytes = 0;
    }

    @Override
    public void add(byte[] bytes, int offset, int length) {
      if (textBytes + length + Long.BYTES > texts.length) {
        texts = Arrays.copyOf(texts, 2 * (textBytes + length + Long.BYTES));
      }
      System.arraycopy(bytes, offset, texts, textBytes, length);
      WORDS.set(texts, textBytes + length, 0L); // Spark compares rows with their padding.
      places[count++] = (long) textBytes << Integer.SIZE | length;
      textBytes += (length + Long.BYTES - 1) & -Long.BYTES;
    }

    @Override
    public void addNull() {
      places[count++] = NULL;
    }

    int size() {
      return Long.BYTES * (1 + nullWords() + count) + textBytes;
    }

    void writeTo(ByteBuffer out) {
      out.putLong(count);
      for (int word = 0; word < nullWords(); word++) {
        long nulls = 0;
        for (int i = word * Long.SIZE; i < Math.min(count, (word + 1) * Long.SIZE); i++) {
          nulls |= places[i] == NULL ? 1L << i : 0;
        }
        out.putLong(nulls);
      }
      long firstText = (long) (size() - textBytes) << Integer.SIZE;
      for (int i = 0; i < count; i++) {
        out.putLong(places[i] == NULL ? 0 : firstText + places[i]);
      }
      out.put(texts, 0, textBytes);
    }

    private int nullWords() {
      return (count + Long.SIZE - 1) / Long.SIZE;
    }
  }
}
