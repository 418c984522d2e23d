package io.github.sparkmixpanel.support.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Frames one record per line. LF, CR or both end a line, and blank lines are passed over. Records
 * that share a line, or run over several, are found by {@link #mend}.
 */
public final class LineFramer implements Framer {
  private static final byte[] BOM = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  /** Inside a string this would be a quote and then a bare word, so it can only begin an object. */
  private static final Pattern RECORD_START = Pattern.compile("\\{\"[\\w$]{1,40}\" ?:");

  /** So many bytes tell whether a line starts a record. */
  public static final int RECORD_START_BYTES = 45;

  private final ByteWindow window;
  private final LineEnds lineEnds;
  private long lineNumber = 1;

  /** The latest record stays in the window, in case it has to be framed anew. */
  private int latestLength;

  private boolean isMended;

  public LineFramer(InputStream in) {
    window = new ByteWindow(in);
    lineEnds = new LineEnds(window);
  }

  /** No record runs on into a line for which this holds. */
  public static boolean startsRecord(String text) {
    return RECORD_START.matcher(text).lookingAt();
  }

  @Override
  public @Nullable JsonSlice next() throws IOException, MalformedJsonException {
    long previousLine = passLatest();
    if (!skipSpace()) {
      return null;
    }
    // Searching for the line's end again for each of its records would take quadratic time.
    JsonSlice neighbour = previousLine == lineNumber ? mend() : null;
    if (neighbour != null) {
      return neighbour;
    }
    latestLength = lengthOfLine();
    while (ByteWindow.isSpace(window.bytes[window.start + latestLength - 1])) {
      latestLength--;
    }
    return new JsonSlice(window.bytes, window.start, window.start + latestLength);
  }

  @Override
  public @Nullable JsonSlice mend() throws IOException {
    int length;
    try {
      length = lengthOfObject();
    } catch (MalformedJsonException tooLong) {
      return null;
    }
    JsonSlice mended =
        length == 0
            ? null
            : JsonMender.mend(new JsonSlice(window.bytes, window.start, window.start + length));
    if (mended != null) {
      latestLength = length;
      isMended = true;
    }
    return mended;
  }

  @Override
  public String place() {
    return "line " + lineNumber;
  }

  /** Returns the line on which the latest record ends if it was mended, or else 0. */
  private long passLatest() throws IOException, MalformedJsonException {
    if (!isMended) {
      window.start += latestLength;
      latestLength = 0;
      return 0;
    }
    for (isMended = false; latestLength > 0; latestLength--) {
      passByte();
    }
    return lineNumber;
  }

  /** Files that were joined together have a byte-order mark before any record. */
  private boolean skipSpace() throws IOException, MalformedJsonException {
    while (window.has(0)) {
      if (ByteWindow.isSpace(window.bytes[window.start])) {
        passByte();
      } else if (window.bytes[window.start] == BOM[0]
          && window.has(BOM.length - 1)
          && Arrays.equals(
              window.bytes, window.start, window.start + BOM.length, BOM, 0, BOM.length)) {
        window.start += BOM.length;
      } else {
        return true;
      }
    }
    return false;
  }

  private void passByte() throws IOException, MalformedJsonException {
    byte passed = window.bytes[window.start++];
    if (passed == '\n'
        || (passed == '\r' && !(window.has(0) && window.bytes[window.start] == '\n'))) {
      lineNumber++;
    }
  }

  private int lengthOfLine() throws IOException, MalformedJsonException {
    int scanned = 0;
    do {
      int lineEnd = lineEnds.find(window.start + scanned);
      if (lineEnd < window.end) {
        return lineEnd - window.start;
      }
      scanned = window.size();
    } while (window.extend());
    return scanned;
  }

  /**
   * Follows the braces over any line ends. Returns 0 if they do not close before the next record.
   */
  private int lengthOfObject() throws IOException, MalformedJsonException {
    int depth = 0;
    boolean quoted = false;
    boolean escaped = false;
    for (int i = 0; window.has(i); i++) {
      byte next = window.bytes[window.start + i];
      if (!quoted) {
        depth += next == '{' ? 1 : next == '}' ? -1 : 0;
      }
      quoted ^= next == '"' && !escaped;
      escaped = next == '\\' && !escaped;
      if (depth <= 0) {
        return i == 0 ? 0 : i + 1;
      }
      if (isBreak(next) && startsRecord(window, i + 1)) {
        return 0;
      }
    }
    return 0;
  }

  private static boolean startsRecord(ByteWindow window, int offset)
      throws IOException, MalformedJsonException {
    int length =
        window.has(offset + RECORD_START_BYTES) ? RECORD_START_BYTES : window.size() - offset;
    return startsRecord(new String(window.bytes, window.start + offset, length, ISO_8859_1));
  }

  private static boolean isBreak(byte b) {
    return b == '\n' || b == '\r';
  }
}
