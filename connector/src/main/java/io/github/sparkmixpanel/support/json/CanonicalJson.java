package io.github.sparkmixpanel.support.json;

import java.math.BigDecimal;
import java.util.Map;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * One spelling for JSON that means the same, whatever its key order, spacing, escapes and number
 * notation. Stored {@code event_id} values depend on this form, so it must never change.
 */
public final class CanonicalJson {
  private CanonicalJson() {}

  /**
   * Returns an object's canonical text, after the edit has changed its members. The edit sees their
   * values as canonical text.
   */
  public static String of(JsonSlice object, Consumer<Map<String, String>> edit) {
    try (JsonParser parser = object.parser()) {
      parser.nextToken();
      SortedMap<String, String> members = members(parser);
      edit.accept(members);
      return object(members);
    }
  }

  private static String value(JsonParser parser) {
    return switch (parser.currentToken()) {
      case START_OBJECT -> object(members(parser));
      case START_ARRAY -> array(parser);
      case VALUE_STRING -> quote(parser.getString());
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(parser.getString());
      default -> parser.getString();
    };
  }

  private static SortedMap<String, String> members(JsonParser parser) {
    SortedMap<String, String> members = new TreeMap<>();
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      parser.nextToken();
      members.put(name, value(parser));
    }
    return members;
  }

  private static String object(SortedMap<String, String> members) {
    StringJoiner object = new StringJoiner(",", "{", "}");
    members.forEach((name, value) -> object.add(quote(name) + ":" + value));
    return object.toString();
  }

  private static String array(JsonParser parser) {
    StringJoiner array = new StringJoiner(",", "[", "]");
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      array.add(value(parser));
    }
    return array.toString();
  }

  private static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static String number(String text) {
    try {
      BigDecimal number = new BigDecimal(text).stripTrailingZeros();
      return number.unscaledValue() + "e" + -(long) number.scale();
    } catch (NumberFormatException | ArithmeticException hugeExponent) {
      return text;
    }
  }
}
