package io.github.sparkmixpanel.support.json;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches bytes eight at a time. Each method returns {@code to} if it finds nothing before. */
final class ByteSearch {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private ByteSearch() {}

  static int find(byte[] bytes, int from, int to, char wanted) {
    int i = from;
    for (; i <= to - Long.BYTES; i += Long.BYTES) {
      long marks = below((long) LONGS.get(bytes, i) ^ (ONES * wanted), 1) & HIGH_BITS;
      if (marks != 0) {
        return i + first(marks);
      }
    }
    while (i < to && bytes[i] != wanted) {
      i++;
    }
    return i;
  }

  /** Finds a quote, a backslash, a control character or a byte outside ASCII. */
  static int skipPlainText(byte[] bytes, int from, int to) {
    int i = from;
    while (to - i >= Long.BYTES) {
      long word = (long) LONGS.get(bytes, i);
      long marks =
          (word
                  | (word - ONES * ' ')
                  | ((word ^ (ONES * '"')) - ONES)
                  | ((word ^ (ONES * '\\')) - ONES))
              & HIGH_BITS;
      if (marks != 0) {
        return i + first(marks);
      }
      i += Long.BYTES;
    }
    while (i < to && bytes[i] >= ' ' && bytes[i] != '"' && bytes[i] != '\\') {
      i++;
    }
    return i;
  }

  static int skipDigits(byte[] bytes, int from, int to) {
    int i = from;
    while (to - i >= Long.BYTES) {
      long word = (long) LONGS.get(bytes, i);
      long marks = (word | (word - ONES * '0') | (word + ONES * (0x7F - '9'))) & HIGH_BITS;
      if (marks != 0) {
        return i + first(marks);
      }
      i += Long.BYTES;
    }
    while (i < to && bytes[i] >= '0' && bytes[i] <= '9') {
      i++;
    }
    return i;
  }

  /** Sets the high bit of each byte under the limit. A borrow can mark only later bytes wrongly. */
  private static long below(long word, int limit) {
    return (word - ONES * limit) & ~word;
  }

  private static int first(long marks) {
    return Long.numberOfTrailingZeros(marks) >>> 3;
  }
}
