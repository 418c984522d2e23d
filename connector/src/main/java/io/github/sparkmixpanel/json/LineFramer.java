package io.github.sparkmixpanel.json;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Frames one record per line. Only LF ends a line; blank lines are passed over. */
public final class LineFramer implements Framer {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;
  private static final byte[] BOM = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  private final ByteWindow window;
  private long lineNumber;

  public LineFramer(InputStream in) {
    window = new ByteWindow(in);
  }

  @Override
  public @Nullable JsonSlice next() throws IOException, MalformedJsonException {
    while (true) {
      lineNumber++;
      int length = lengthOfLine();
      if (length == 0) {
        return null;
      }
      JsonSlice line = trim(window.bytes, window.start, window.start + length);
      window.start += length;
      if (line.length() > 0) {
        return line;
      }
    }
  }

  @Override
  public String place() {
    return "line " + lineNumber;
  }

  /** Counts the line feed too, so only the end of the stream gives 0. */
  private int lengthOfLine() throws IOException, MalformedJsonException {
    int scanned = 0;
    do {
      int lineFeed = findLineFeed(window.bytes, window.start + scanned, window.end);
      if (lineFeed >= 0) {
        return lineFeed + 1 - window.start;
      }
      scanned = window.size();
    } while (window.extend());
    return scanned;
  }

  private static int findLineFeed(byte[] bytes, int from, int to) {
    int i = from;
    for (; i + Long.BYTES <= to; i += Long.BYTES) {
      long word = (long) LONGS.get(bytes, i) ^ (ONES * '\n');
      long zeroBytes = (word - ONES) & ~word & HIGH_BITS;
      if (zeroBytes != 0) {
        return i + Long.numberOfTrailingZeros(zeroBytes) / Byte.SIZE;
      }
    }
    for (; i < to; i++) {
      if (bytes[i] == '\n') {
        return i;
      }
    }
    return -1;
  }

  /** Files that were joined together have a byte-order mark before any line. */
  private static JsonSlice trim(byte[] bytes, int from, int to) {
    int start = from;
    int end = to;
    if (Arrays.equals(bytes, start, Math.min(start + BOM.length, end), BOM, 0, BOM.length)) {
      start += BOM.length;
    }
    while (start < end && ByteWindow.isSpace(bytes[start])) {
      start++;
    }
    while (start < end && ByteWindow.isSpace(bytes[end - 1])) {
      end--;
    }
    return new JsonSlice(bytes, start, end);
  }
}
