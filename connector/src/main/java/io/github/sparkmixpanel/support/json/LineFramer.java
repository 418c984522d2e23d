package io.github.sparkmixpanel.support.json;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Frames one record per line. Only LF ends a line; blank lines are passed over. */
public final class LineFramer implements Framer {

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
      int lineFeed = ByteSearch.find(window.bytes, window.start + scanned, window.end, '\n');
      if (lineFeed < window.end) {
        return lineFeed + 1 - window.start;
      }
      scanned = window.size();
    } while (window.extend());
    return scanned;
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
