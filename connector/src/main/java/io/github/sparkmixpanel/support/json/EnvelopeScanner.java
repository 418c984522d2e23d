package io.github.sparkmixpanel.support.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fast parser for ordinary records. It accepts only what is plainly valid JSON, and leaves
 * whatever it is unsure of to Jackson. Not thread-safe.
 *
 * <p>Each method takes the offset of a value and returns the offset after it, or {@link #UNSURE}.
 */
final class EnvelopeScanner {
  private static final int UNSURE = -1;

  // Well inside the limits that Jackson enforces.
  private static final int MAX_DEPTH = 32;
  private static final int MAX_NAME_BYTES = 1000;
  private static final int MAX_NUMBER_BYTES = 100;

  private static final int RECORD = 1;
  private static final int BODY = 2;

  private final byte[] labelName;
  private final byte[] bodyName;
  private final byte[][] pickedNames;

  /** A bit for the length of each picked name, which rules out most names at once. */
  private final long pickedLengths;

  private byte[] bytes = new byte[0];
  private int end;
  private boolean sawEscape;
  private @Nullable JsonSlice label;
  private @Nullable JsonSlice body;
  private @Nullable JsonSlice[] picked = new JsonSlice[0];

  EnvelopeScanner(String labelName, String bodyName, List<String> names) {
    this.labelName = labelName.getBytes(UTF_8);
    this.bodyName = bodyName.getBytes(UTF_8);
    // Half a surrogate pair would be encoded as "?". No UTF-8 name equals it, nor this byte.
    this.pickedNames =
        names.stream()
            .map(
                name -> UTF_8.newEncoder().canEncode(name) ? name.getBytes(UTF_8) : new byte[] {-1})
            .toArray(byte[][]::new);
    this.pickedLengths =
        Stream.of(pickedNames).mapToLong(name -> 1L << name.length).reduce(0, (a, b) -> a | b);
  }

  /** Returns null if it is unsure. */
  @Nullable Envelope scan(byte[] record, int from, int to) {
    bytes = record;
    end = to;
    label = null;
    body = null;
    picked = new JsonSlice[pickedNames.length];
    return at(from) == '{' && object(from, 1, RECORD) == to
        ? new Envelope(label, body, picked)
        : null;
  }

  private int object(int start, int depth, int role) {
    if (at(start + 1) == '}') {
      return start + 2;
    }
    int i = start;
    do {
      int name = skipSpace(i + 1) + 1;
      sawEscape = false;
      int colon = at(name - 1) == '"' ? string(name - 1) : UNSURE;
      if (colon == UNSURE || sawEscape || at(colon) != ':' || colon - name > MAX_NAME_BYTES) {
        return UNSURE;
      }
      int value = skipSpace(colon + 1);
      i = role == RECORD ? member(name, colon - 1, value) : value(value, depth);
      if (i == UNSURE) {
        return UNSURE;
      }
      if (role == BODY && (pickedLengths & (1L << (colon - 1 - name))) != 0) {
        pick(name, colon - 1, value, i);
      }
    } while (at(i) == ',');
    return at(i) == '}' ? i + 1 : UNSURE;
  }

  /** Reads the value of one of the record's own members. */
  private int member(int name, int nameEnd, int start) {
    boolean isBody = at(start) == '{' && is(bodyName, name, nameEnd);
    if (isBody && body != null) {
      return UNSURE;
    }
    int after = isBody ? object(start, 2, BODY) : value(start, 1);
    if (after != UNSURE && isBody) {
      body = slice(start, after);
    } else if (after != UNSURE && is(labelName, name, nameEnd)) {
      label = slice(start, after);
    }
    return after;
  }

  private void pick(int name, int nameEnd, int start, int after) {
    for (int position = 0; position < pickedNames.length; position++) {
      if (is(pickedNames[position], name, nameEnd)) {
        picked[position] = slice(start, after);
      }
    }
  }

  private int value(int start, int depth) {
    int first = at(start);
    if (first == '"') {
      return string(start);
    }
    return switch (first) {
      case '{' -> depth < MAX_DEPTH ? object(start, depth + 1, 0) : UNSURE;
      case '[' -> depth < MAX_DEPTH ? array(start, depth + 1) : UNSURE;
      case 't' -> word(start, "true");
      case 'f' -> word(start, "false");
      case 'n' -> word(start, "null");
      default -> number(start);
    };
  }

  private int array(int start, int depth) {
    if (at(start + 1) == ']') {
      return start + 2;
    }
    int i = start;
    do {
      i = value(skipSpace(i + 1), depth);
    } while (i != UNSURE && at(i) == ',');
    return i != UNSURE && at(i) == ']' ? i + 1 : UNSURE;
  }

  private int string(int start) {
    int i = ByteSearch.skipPlainText(bytes, start + 1, end);
    return at(i) == '"' ? i + 1 : restOfString(i);
  }

  private int restOfString(int start) {
    int i = start;
    while (at(i) != '"') {
      i = at(i) == '\\' ? escape(i + 1) : character(i);
      if (i == UNSURE) {
        return UNSURE;
      }
      i = ByteSearch.skipPlainText(bytes, i, end);
    }
    return i + 1;
  }

  private int escape(int start) {
    sawEscape = true;
    if (at(start) != 'u') {
      return "\"\\/bfnrt".indexOf(at(start)) >= 0 ? start + 1 : UNSURE;
    }
    int unit = hex(start + 1);
    if (unit < 0xD800 || unit > 0xDFFF) {
      return unit < 0 ? UNSURE : start + 5;
    }
    boolean isPair =
        unit < 0xDC00
            && at(start + 5) == '\\'
            && at(start + 6) == 'u'
            && hex(start + 7) >> 10 == 0xDC00 >> 10;
    return isPair ? start + 11 : UNSURE;
  }

  /** Returns the value of four hex digits, or a negative number. */
  private int hex(int start) {
    int value = 0;
    for (int i = start; i < start + 4; i++) {
      value = value << 4 | Character.digit(at(i), 16);
    }
    return value;
  }

  /** Passes one character of two to four bytes, in its shortest form and no surrogate. */
  private int character(int start) {
    int first = at(start);
    int length = Integer.numberOfLeadingZeros(~(first << 24));
    if (length < 2 || length > 4) {
      return UNSURE;
    }
    int code = first & (0x7F >> length);
    for (int i = start + 1; i < start + length; i++) {
      if ((at(i) & 0xC0) != 0x80) {
        return UNSURE;
      }
      code = code << 6 | (at(i) & 0x3F);
    }
    int least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
    return code >= least && code <= Character.MAX_CODE_POINT && (code < 0xD800 || code > 0xDFFF)
        ? start + length
        : UNSURE;
  }

  private int number(int start) {
    int whole = at(start) == '-' ? start + 1 : start;
    int i = at(whole) == '0' ? whole + 1 : digits(whole);
    if (i != UNSURE && at(i) == '.') {
      i = digits(i + 1);
    }
    if (i != UNSURE && (at(i) == 'e' || at(i) == 'E')) {
      i = digits(at(i + 1) == '+' || at(i + 1) == '-' ? i + 2 : i + 1);
    }
    return i - start > MAX_NUMBER_BYTES ? UNSURE : i;
  }

  private int digits(int start) {
    int i = ByteSearch.skipDigits(bytes, start, end);
    return i > start ? i : UNSURE;
  }

  private int word(int start, String word) {
    for (int i = 1; i < word.length(); i++) {
      if (at(start + i) != word.charAt(i)) {
        return UNSURE;
      }
    }
    return start + word.length();
  }

  /** Python puts a space after a colon or a comma. */
  private int skipSpace(int i) {
    return at(i) == ' ' ? i + 1 : i;
  }

  private boolean is(byte[] name, int from, int to) {
    return name.length == to - from && Arrays.equals(name, 0, name.length, bytes, from, to);
  }

  private @Nullable JsonSlice slice(int from, int to) {
    return bytes[from] == 'n' ? null : new JsonSlice(bytes, from, to);
  }

  /** Past the end this gives 0, which is valid nowhere. */
  private int at(int i) {
    return i < end ? bytes[i] & 0xFF : 0;
  }
}
