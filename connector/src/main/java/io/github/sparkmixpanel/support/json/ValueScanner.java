package io.github.sparkmixpanel.support.json;

import java.io.IOException;
import java.io.InputStream;

/** Walks through a document too large to hold, finding where values end by their brackets. */
public final class ValueScanner {
  /** What {@link #peek} returns at the end of the stream. */
  public static final int END = -1;

  private final ByteWindow window;

  public ValueScanner(InputStream in) {
    window = new ByteWindow(in);
  }

  /** Returns the next byte that is not white space, without consuming it. */
  public int peek() throws IOException, MalformedJsonException {
    while (window.size() > 0 || window.extend()) {
      while (window.size() > 0) {
        if (!ByteWindow.isSpace(window.bytes[window.start])) {
          return window.bytes[window.start] & 0xFF;
        }
        window.start++;
      }
    }
    return END;
  }

  /** Consumes this punctuation if it comes next. */
  public boolean accept(char punctuation) throws IOException, MalformedJsonException {
    boolean found = peek() == punctuation;
    if (found) {
      window.start++;
    }
    return found;
  }

  public void expect(char punctuation) throws IOException, MalformedJsonException {
    if (!accept(punctuation)) {
      throw MalformedJsonException.possiblyCut("'" + punctuation + "' is missing");
    }
  }

  /** Consumes the next value. Nothing but its brackets and quotes is checked. */
  public JsonSlice value() throws IOException, MalformedJsonException {
    int first = peek();
    int length = first == '{' || first == '[' || first == '"' ? enclosedLength() : bareLength();
    if (length == 0) {
      throw MalformedJsonException.possiblyCut("a value is missing");
    }
    return window.take(length);
  }

  private int enclosedLength() throws IOException, MalformedJsonException {
    int depth = 0;
    boolean quoted = false;
    for (int i = 0; window.has(i); i++) {
      switch (window.bytes[window.start + i]) {
        case '\\' -> i++;
        case '"' -> quoted = !quoted;
        case '{', '[' -> depth += quoted ? 0 : 1;
        case '}', ']' -> depth -= quoted ? 0 : 1;
        default -> {}
      }
      if (depth == 0 && !quoted) {
        return i + 1;
      }
    }
    throw MalformedJsonException.possiblyCut("it stops halfway");
  }

  private int bareLength() throws IOException, MalformedJsonException {
    int length = 0;
    while (window.has(length) && ",]} \t\r\n".indexOf(window.bytes[window.start + length]) < 0) {
      length++;
    }
    return length;
  }
}
