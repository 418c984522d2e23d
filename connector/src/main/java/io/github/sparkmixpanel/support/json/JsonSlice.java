package io.github.sparkmixpanel.support.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;

/**
 * The bytes of one JSON value inside a larger buffer. A slice that comes from a {@link Framer} is
 * valid only until the framer's next record.
 */
public final class JsonSlice {
  /** What a value is, as its first byte tells. */
  public enum Kind {
    OBJECT,
    ARRAY,
    STRING,
    NUMBER,
    BOOLEAN,
    NULL
  }

  /** Makes something of a run of UTF-8 bytes. */
  @FunctionalInterface
  public interface Utf8Function<T> {
    T apply(byte[] bytes, int offset, int length);
  }

  private static final Utf8Function<String> STRING =
      (bytes, offset, length) -> new String(bytes, offset, length, UTF_8);

  private final byte[] bytes;
  private final int start;
  private final int end;

  JsonSlice(byte[] bytes, int start, int end) {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
  }

  public static JsonSlice of(String json) {
    byte[] bytes = json.getBytes(UTF_8);
    return new JsonSlice(bytes, 0, bytes.length);
  }

  public Kind kind() {
    return switch (bytes[start]) {
      case '{' -> Kind.OBJECT;
      case '[' -> Kind.ARRAY;
      case '"' -> Kind.STRING;
      case 't', 'f' -> Kind.BOOLEAN;
      case 'n' -> Kind.NULL;
      default -> Kind.NUMBER;
    };
  }

  public int length() {
    return end - start;
  }

  /** Returns the JSON exactly as received. */
  public String json() {
    return json(STRING);
  }

  public <T> T json(Utf8Function<T> view) {
    return view.apply(bytes, start, length());
  }

  /** Returns a string's content, or the JSON of any other value. */
  public String text() {
    return text(STRING);
  }

  public <T> T text(Utf8Function<T> view) {
    if (kind() != Kind.STRING) {
      return json(view);
    }
    return hasEscape() ? unescaped(view) : view.apply(bytes, start + 1, length() - 2);
  }

  /** Returns an object's members in order. Of a name that repeats, the last value counts. */
  public Map<String, JsonSlice> members() {
    Map<String, JsonSlice> members = new LinkedHashMap<>();
    List<JsonSlice> parts = items();
    for (int i = 0; i < parts.size(); i += 2) {
      members.put(parts.get(i).text(), parts.get(i + 1));
    }
    return members;
  }

  /** Returns an array's items, or an object's names and values in turn. The JSON must be valid. */
  public List<JsonSlice> items() {
    List<JsonSlice> items = new ArrayList<>();
    for (int i = ValidJson.next(bytes, start + 1); i < end - 1; ) {
      int after = ValidJson.endOfValue(bytes, i, end);
      items.add(new JsonSlice(bytes, i, after));
      i = ValidJson.next(bytes, after);
    }
    return items;
  }

  @Nullable Envelope scanWith(EnvelopeScanner scanner) {
    return scanner.scan(bytes, start, end);
  }

  JsonParser parser() {
    return Json.parser(bytes, start, end);
  }

  /** Consumes the value on which this slice's own parser stands, and returns its bytes. */
  JsonSlice currentValue(JsonParser parser) {
    int from = offsetOfToken(parser);
    if (parser.currentToken().isStructStart()) {
      parser.skipChildren();
      return through(from, parser);
    }
    parser.finishToken();
    return new JsonSlice(bytes, from, start + (int) parser.currentLocation().getByteOffset());
  }

  int offsetOfToken(JsonParser parser) {
    return start + (int) parser.currentTokenLocation().getByteOffset();
  }

  /** Returns the bytes from an offset to the closing bracket on which the parser stands. */
  JsonSlice through(int from, JsonParser parser) {
    return new JsonSlice(bytes, from, offsetOfToken(parser) + 1);
  }

  private <T> T unescaped(Utf8Function<T> view) {
    byte[] text = new byte[length()];
    int length = 0;
    for (int i = start + 1; i < end - 1; i++) {
      if (bytes[i] != '\\') {
        text[length++] = bytes[i];
        continue;
      }
      int escape = "\"\\/bfnrt".indexOf(bytes[++i]);
      if (escape < 0) {
        return parsed(view);
      }
      text[length++] = (byte) "\"\\/\b\f\n\r\t".charAt(escape);
    }
    return view.apply(text, 0, length);
  }

  private <T> T parsed(Utf8Function<T> view) {
    try (JsonParser parser = parser()) {
      parser.nextToken();
      byte[] text = parser.getString().getBytes(UTF_8);
      return view.apply(text, 0, text.length);
    }
  }

  private boolean hasEscape() {
    return ByteSearch.find(bytes, start, end, '\\') < end;
  }
}
