package io.github.sparkmixpanel.support.json;

/** Finds its way through JSON that is known to be valid, and so checks nothing. */
final class ValidJson {
  private ValidJson() {}

  /**
   * Passes over spaces, commas and colons. From inside a bracket or after a value, that leads to
   * the next name or value, or to the closing bracket.
   */
  static int next(byte[] bytes, int from) {
    int i = from;
    while (bytes[i] <= ' ' || bytes[i] == ',' || bytes[i] == ':') {
      i++;
    }
    return i;
  }

  static boolean closes(byte b) {
    return b == '}' || b == ']';
  }

  /** Returns the offset after the value that starts here. */
  static int endOfValue(byte[] bytes, int start, int end) {
    if (bytes[start] == '"') {
      return endOfString(bytes, start, end);
    }
    if (bytes[start] == '{' || bytes[start] == '[') {
      int i = next(bytes, start + 1);
      while (!closes(bytes[i])) {
        i = next(bytes, endOfValue(bytes, i, end));
      }
      return i + 1;
    }
    int i = start + 1;
    while (i < end && bytes[i] > ' ' && bytes[i] != ',' && !closes(bytes[i])) {
      i++;
    }
    return i;
  }

  /** Returns where a string's first escape is or, if it has none, its closing quote. */
  static int endOfPlainText(byte[] bytes, int start, int end) {
    return ByteSearch.findEither(bytes, start + 1, end, '"', '\\');
  }

  private static int endOfString(byte[] bytes, int start, int end) {
    int i = endOfPlainText(bytes, start, end);
    while (bytes[i] == '\\') {
      i = endOfPlainText(bytes, i + 1, end);
    }
    return i + 1;
  }
}
