package io.github.sparkmixpanel.support.json;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Searches bytes eight at a time. Each method returns {@code to} if it finds nothing before. The
 * loops are not counted ones, for which the compiler prepares longer than most of these searches
 * take.
 */
final class ByteSearch {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private ByteSearch() {}

  static int find(byte[] bytes, int from, int to, char wanted) {
    return findEither(bytes, from, to, wanted, wanted);
  }

  static int findEither(byte[] bytes, int from, int to, char one, char other) {
    int i = from;
    while (to - i >= Long.BYTES) {
      long word = (long) LONGS.get(bytes, i);
      long marks = (below(word ^ (ONES * one), 1) | below(word ^ (ONES * other), 1)) & HIGH_BITS;
      if (marks != 0) {
        return i + first(marks);
      }
      i += Long.BYTES;
    }
    while (i < to && bytes[i] != one && bytes[i] != other) {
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

  /** Returns up to eight bytes, padded with zeros, as a number that sorts as they do. */
  static long firstEight(byte[] bytes, int from, int to) {
    long word =
        bytes.length - from >= Long.BYTES
            ? (long) LONGS.get(bytes, from)
            : (long) LONGS.get(Arrays.copyOfRange(bytes, from, from + Long.BYTES), 0);
    int length = to - from;
    return Long.reverseBytes(
        length >= Long.BYTES ? word : word & ((1L << (Byte.SIZE * length)) - 1));
  }

  /** Sets the high bit of each byte under the limit. A borrow can mark only later bytes wrongly. */
  private static long below(long word, int limit) {
    return (word - ONES * limit) & ~word;
  }

  private static int first(long marks) {
    return Long.numberOfTrailingZeros(marks) >>> 3;
  }
}
