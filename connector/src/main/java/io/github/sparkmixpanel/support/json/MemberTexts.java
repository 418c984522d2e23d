package io.github.sparkmixpanel.support.json;

import java.util.Arrays;

/**
 * Hands over an ordinary object's names and values as text, with no object for each. Not
 * thread-safe.
 */
public final class MemberTexts {
  /** Takes a series of texts. */
  public interface Sink {
    void add(byte[] bytes, int offset, int length);

    void addNull();
  }

  public static final int MAX_MEMBERS = NameTable.MAX_NAMES;

  private final NameTable seen = new NameTable();

  /**
   * Returns false, having handed over only some, if a name repeats or has an escape, or if there
   * are hundreds. A value's text is as {@link JsonSlice#text} gives it.
   */
  public boolean read(JsonSlice object, Sink names, Sink values) {
    return object.json(
        (bytes, offset, length) -> read(bytes, offset, offset + length, names, values));
  }

  private boolean read(byte[] bytes, int start, int end, Sink names, Sink values) {
    seen.clear(bytes);
    for (int i = ValidJson.next(bytes, start + 1); i < end - 1; ) {
      int quote = ValidJson.endOfPlainText(bytes, i, end);
      int newId = seen.count();
      if (bytes[quote] != '"' || seen.idOf(i + 1, quote) != newId) {
        return false;
      }
      names.add(bytes, i + 1, quote - i - 1);
      i = ValidJson.next(bytes, addValue(bytes, ValidJson.next(bytes, quote + 1), end, values));
    }
    return true;
  }

  /** Returns the offset after the value. */
  private static int addValue(byte[] bytes, int start, int end, Sink values) {
    int quote = bytes[start] == '"' ? ValidJson.endOfPlainText(bytes, start, end) : start;
    if (bytes[quote] == '"') {
      values.add(bytes, start + 1, quote - start - 1);
      return quote + 1;
    }
    int after = ValidJson.endOfValue(bytes, start, end);
    if (bytes[start] == 'n') {
      values.addNull();
    } else if (bytes[start] == '"') {
      byte[] text =
          new JsonSlice(bytes, start, after)
              .text((all, at, length) -> Arrays.copyOfRange(all, at, at + length));
      values.add(text, 0, text.length);
    } else {
      values.add(bytes, start, after - start);
    }
    return after;
  }
}
