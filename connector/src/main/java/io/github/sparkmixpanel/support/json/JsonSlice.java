package io.github.sparkmixpanel.support.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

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
    if (!hasEscape()) {
      return view.apply(bytes, start + 1, length() - 2);
    }
    try (JsonParser parser = parser()) {
      parser.nextToken();
      byte[] unescaped = parser.getString().getBytes(UTF_8);
      return view.apply(unescaped, 0, unescaped.length);
    }
  }

  /** Returns an object's members in order. Of a name that repeats, the last value counts. */
  public Map<String, JsonSlice> members() {
    Map<String, JsonSlice> members = new LinkedHashMap<>();
    try (JsonParser parser = parser()) {
      parser.nextToken();
      for (String name = parser.nextName(); name != null; name = parser.nextName()) {
        parser.nextToken();
        members.put(name, currentValue(parser));
      }
    }
    return members;
  }

  /** Returns an array's items. */
  public List<JsonSlice> items() {
    List<JsonSlice> items = new ArrayList<>();
    try (JsonParser parser = parser()) {
      parser.nextToken();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(currentValue(parser));
      }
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

  private boolean hasEscape() {
    return ByteSearch.find(bytes, start, end, '\\') < end;
  }
}
