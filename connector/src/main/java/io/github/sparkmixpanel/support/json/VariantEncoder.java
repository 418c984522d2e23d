package io.github.sparkmixpanel.support.json;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns valid JSON into Parquet's and Spark's variant encoding, byte for byte as Spark's own {@code
 * parse_json} does, but without making a String of each name and value. It takes only ordinary
 * JSON. Not thread-safe.
 */
public final class VariantEncoder {
  /** The two parts of a variant. The metadata lists the names of its objects' members. */
  @SuppressWarnings("ArrayRecordComponent") // Handed on to Spark, and never compared.
  public record Encoded(byte[] value, byte[] metadata) {}

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final int VERSION = 1;
  private static final int UNUSUAL = -1;
  private static final int MAX_JSON_BYTES = 64 << 10;
  private static final int MAX_MEMBERS = 255;
  private static final int MAX_SHORT_STRING = 63;
  private static final int MAX_DIGITS = 18;

  // The first byte of a value: its basic type in the two low bits, and a primitive's type above.
  private static final int SHORT_STRING = 1;
  private static final int OBJECT = 2;
  private static final int ARRAY = 3;
  private static final int NULL = 0;
  private static final int TRUE = 1 << 2;
  private static final int FALSE = 2 << 2;
  private static final int INT8 = 3 << 2;
  private static final int DECIMAL4 = 8 << 2;
  private static final int DECIMAL8 = 9 << 2;
  private static final int LONG_STRING = 16 << 2;

  private final NameTable names = new NameTable();

  /** No value grows more than eightfold. */
  private final byte[] buffer = new byte[8 * MAX_JSON_BYTES + Long.BYTES];

  private final JsonSlice.Utf8Function<Integer> putString = this::putString;

  /** For each member of the containers that are open: its name's id above, and its offset below. */
  private final long[] members = new long[MAX_JSON_BYTES];

  private final long[] unsorted = new long[MAX_MEMBERS];

  /** For each number of members, the positions of the latest such object's, sorted by name. */
  private final int[][] latestOrders =
      IntStream.rangeClosed(0, MAX_MEMBERS)
          .mapToObj(count -> IntStream.range(0, count).toArray())
          .toArray(int[][]::new);

  private int written;
  private int memberCount;
  private byte[] bytes = new byte[0];
  private int end;

  /** Returns null for JSON that is large, or has repeated or odd names, or huge or tiny numbers. */
  public @Nullable Encoded encode(JsonSlice json) {
    return json.length() > MAX_JSON_BYTES || json.json(this::write) == UNUSUAL
        ? null
        : new Encoded(Arrays.copyOf(buffer, written), metadata());
  }

  private int write(byte[] json, int offset, int length) {
    bytes = json;
    end = offset + length;
    memberCount = 0;
    written = 0;
    names.clear(json);
    return value(offset);
  }

  /** Writes the value that starts here, and returns the offset after it. */
  private int value(int start) {
    if (bytes[start] == '{' || bytes[start] == '[') {
      return container(start, bytes[start] == '{');
    }
    int quote = bytes[start] == '"' ? ValidJson.endOfPlainText(bytes, start, end) : start;
    if (bytes[quote] == '"') {
      putString(bytes, start + 1, quote - start - 1);
      return quote + 1;
    }
    int after = ValidJson.endOfValue(bytes, start, end);
    switch (bytes[start]) {
      case '"' -> new JsonSlice(bytes, start, after).text(putString);
      case 't' -> putByte(TRUE);
      case 'f' -> putByte(FALSE);
      case 'n' -> putByte(NULL);
      default -> {
        return putNumber(start, after) ? after : UNUSUAL;
      }
    }
    return after;
  }

  private int container(int start, boolean isObject) {
    int data = written;
    int first = memberCount;
    int i = ValidJson.next(bytes, start + 1);
    while (!ValidJson.closes(bytes[i])) {
      long id = 0;
      if (isObject) {
        int quote = endOfOrdinaryName(i);
        id = bytes[quote] == '"' ? names.idOf(i + 1, quote) : UNUSUAL;
        i = ValidJson.next(bytes, quote + 1);
      }
      members[memberCount++] = id << Integer.SIZE | (written - data);
      int after = id == UNUSUAL || memberCount - first > MAX_MEMBERS ? UNUSUAL : value(i);
      if (after == UNUSUAL) {
        return UNUSUAL;
      }
      i = ValidJson.next(bytes, after);
    }
    if (isObject && !sortByName(first)) {
      return UNUSUAL;
    }
    insertHeader(data, first, isObject);
    memberCount = first;
    return i + 1;
  }

  /**
   * Stops early at an escape, and at U+E000 or later, from where UTF-8 and UTF-16 sort differently.
   */
  private int endOfOrdinaryName(int start) {
    int i = ByteSearch.skipPlainText(bytes, start + 1, end);
    while (bytes[i] < (byte) 0xEE) {
      i = ByteSearch.skipPlainText(bytes, i + 1, end);
    }
    return i;
  }

  /**
   * Returns false if a name repeats. This insertion sort takes the members in the order that last
   * sorted as many, so for events of one kind it moves nothing.
   */
  private boolean sortByName(int first) {
    int count = memberCount - first;
    int[] order = latestOrders[count];
    for (int next = 1; next < count; next++) {
      int member = order[next];
      int id = idOf(members[first + member]);
      int place = next;
      while (place > 0 && names.isBefore(id, idOf(members[first + order[place - 1]]))) {
        order[place] = order[place - 1];
        place--;
      }
      order[place] = member;
      if (place > 0 && idOf(members[first + order[place - 1]]) == id) {
        return false;
      }
    }
    System.arraycopy(members, first, unsorted, 0, count);
    for (int i = 0; i < count; i++) {
      members[first + i] = unsorted[order[i]];
    }
    return true;
  }

  private void insertHeader(int data, int first, boolean isObject) {
    int count = memberCount - first;
    int size = written - data;
    int highestId = 0;
    for (int i = first; i < memberCount; i++) {
      highestId = Math.max(highestId, idOf(members[i]));
    }
    int idWidth = isObject ? widthOf(highestId) : 0;
    int offsetWidth = widthOf(size);
    int headerSize = 2 + count * idWidth + (count + 1) * offsetWidth;
    System.arraycopy(buffer, data, buffer, data + headerSize, size);
    buffer[data] =
        (byte) ((offsetWidth - 1) << 2 | (isObject ? (idWidth - 1) << 4 | OBJECT : ARRAY));
    int at = put(buffer, data + 1, count, 1);
    for (int i = first; isObject && i < memberCount; i++) {
      at = put(buffer, at, idOf(members[i]), idWidth);
    }
    for (int i = first; i < memberCount; i++) {
      at = put(buffer, at, (int) members[i], offsetWidth);
    }
    put(buffer, at, size, offsetWidth);
    written += headerSize;
  }

  /** Returns the length. */
  private int putString(byte[] text, int offset, int length) {
    if (length > MAX_SHORT_STRING) {
      putByte(LONG_STRING);
      putInteger(length, Integer.BYTES);
    } else {
      putByte(length << 2 | SHORT_STRING);
    }
    System.arraycopy(text, offset, buffer, written, length);
    written += length;
    return length;
  }

  private void putByte(int value) {
    buffer[written++] = (byte) value;
  }

  private void putInteger(long value, int width) {
    LONGS.set(buffer, written, value);
    written += width;
  }

  /** A whole number gets the narrowest integer, and any other the narrowest decimal. */
  private boolean putNumber(int start, int after) {
    long unscaled = 0;
    int digits = 0;
    int scale = 0;
    for (int i = bytes[start] == '-' ? start + 1 : start; i < after; i++) {
      if (bytes[i] == '.') {
        scale = after - i - 1;
      } else if (bytes[i] > '9' || ++digits > MAX_DIGITS) {
        return false;
      } else {
        unscaled = unscaled * 10 + (bytes[i] - '0');
      }
    }
    long signed = bytes[start] == '-' ? -unscaled : unscaled;
    int width;
    if (scale > 0) {
      width = scale <= 9 && unscaled < 1_000_000_000 ? Integer.BYTES : Long.BYTES;
      putByte(width == Integer.BYTES ? DECIMAL4 : DECIMAL8);
      putByte(scale);
    } else {
      width =
          signed == (byte) signed
              ? 1
              : signed == (short) signed ? 2 : signed == (int) signed ? 4 : 8;
      putByte(INT8 + (Integer.numberOfTrailingZeros(width) << 2));
    }
    putInteger(signed, width);
    return true;
  }

  private byte[] metadata() {
    int width = widthOf(Math.max(names.totalBytes(), names.count()));
    byte[] metadata = new byte[1 + (names.count() + 2) * width + names.totalBytes()];
    metadata[0] = (byte) ((width - 1) << 6 | VERSION);
    int at = put(metadata, 1, names.count(), width);
    int text = metadata.length - names.totalBytes();
    int offset = 0;
    for (int id = 0; id < names.count(); id++) {
      at = put(metadata, at, offset, width);
      System.arraycopy(bytes, names.start(id), metadata, text + offset, names.length(id));
      offset += names.length(id);
    }
    put(metadata, at, offset, width);
    return metadata;
  }

  private static int widthOf(int highest) {
    return highest <= 0xFF ? 1 : highest <= 0xFFFF ? 2 : 3;
  }

  /** Writes a number of one to three bytes, and returns the offset after it. */
  private static int put(byte[] target, int at, int number, int width) {
    target[at] = (byte) number;
    if (width > 1) {
      target[at + 1] = (byte) (number >> Byte.SIZE);
    }
    if (width > 2) {
      target[at + 2] = (byte) (number >> Short.SIZE);
    }
    return at + width;
  }

  private static int idOf(long member) {
    return (int) (member >> Integer.SIZE);
  }
}
