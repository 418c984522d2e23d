package io.github.sparkmixpanel.support.json;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.io.JsonStringEncoder;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The connector's JSON settings and limits. */
public final class Json {
  /** The most bytes in one exported event or profile. Mixpanel ingests at most 1 MB. */
  public static final int MAX_RECORD_BYTES = 64 << 20;

  /** The deepest nesting of objects and arrays. Mixpanel ingests three levels. */
  public static final int MAX_DEPTH = 256;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(MAX_RECORD_BYTES)
                  .build())
          .build();

  private Json() {}

  /** Building a mapper is slow, and a task that only streams never needs one. */
  private static final class Trees {
    static final JsonMapper MAPPER =
        JsonMapper.builder(FACTORY.copy())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();
  }

  /** Parses a small document; numbers keep every digit. Throws {@link JacksonException}. */
  public static JsonNode parse(String text) {
    return tree(() -> Trees.MAPPER.readTree(text));
  }

  /** Parses what a user wrote, where a repeated key is a mistake. */
  public static JsonNode parseUnique(String text) {
    return tree(
        () ->
            Trees.MAPPER
                .reader()
                .with(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
                .readTree(text));
  }

  /** The same for UTF-8. A blank document gives a missing node. */
  public static JsonNode parse(byte[] bytes) {
    return tree(() -> Trees.MAPPER.readTree(bytes));
  }

  /** Parses a small document that may not be JSON at all. */
  public static Optional<JsonNode> tryParse(String text) {
    try {
      return Optional.of(parse(text)).filter(node -> !node.isMissingNode());
    } catch (JacksonException notJson) {
      return Optional.empty();
    }
  }

  public static byte[] toBytes(JsonNode json) {
    return Trees.MAPPER.writeValueAsBytes(json);
  }

  /** Returns text as a JSON string. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    JsonStringEncoder.getInstance().quoteAsString(text, quoted);
    return quoted.append('"').toString();
  }

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  public static ObjectNode object(Map<String, String> texts) {
    ObjectNode object = object();
    texts.forEach(object::put);
    return object;
  }

  /** Reads what {@link #object(Map)} wrote. */
  public static Map<String, String> texts(String object) {
    Map<String, String> texts = new LinkedHashMap<>();
    parse(object).forEachEntry((name, value) -> texts.put(name, value.asString()));
    return texts;
  }

  public static ArrayNode array() {
    return JsonNodeFactory.instance.arrayNode();
  }

  public static ArrayNode array(Collection<String> texts) {
    ArrayNode array = array();
    texts.forEach(array::add);
    return array;
  }

  static JsonParser parser(byte[] bytes, int start, int end) {
    return FACTORY.createParser(ObjectReadContext.empty(), bytes, start, end - start);
  }

  /** Jackson lets an exponent that no BigDecimal holds escape as another kind of exception. */
  private static JsonNode tree(Supplier<JsonNode> reading) {
    try {
      return reading.get();
    } catch (NumberFormatException tooLarge) {
      throw new StreamConstraintsException("A number's exponent is too large");
    }
  }
}
