package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Decimals;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Builds a JSON object from the model's own values. A null value leaves its field out. */
public final class JsonFields {
  private final ObjectNode json;

  private JsonFields(ObjectNode json) {
    this.json = json;
  }

  public static JsonFields none() {
    return new JsonFields(Json.object());
  }

  public JsonFields put(String name, @Nullable String text) {
    return put(name, text == null ? null : StringNode.valueOf(text));
  }

  public JsonFields put(String name, @Nullable Enum<?> constant) {
    return put(name, constant == null ? null : Spelling.of(constant));
  }

  public JsonFields put(String name, @Nullable Number number) {
    return put(name, number == null ? null : DecimalNode.valueOf(Decimals.of(number)));
  }

  public JsonFields put(String name, boolean flag) {
    return put(name, BooleanNode.valueOf(flag));
  }

  public JsonFields put(String name, @Nullable JsonFields object) {
    return put(name, object == null ? null : object.json);
  }

  public JsonFields put(String name, @Nullable JsonNode value) {
    if (value != null) {
      json.set(name, value);
    }
    return this;
  }

  public <T> JsonFields put(String name, List<T> items, Function<? super T, JsonFields> spelling) {
    return put(name, array(items, spelling));
  }

  public JsonFields putAll(JsonFields more) {
    json.setAll(more.json);
    return this;
  }

  /** Mixpanel tells a null from a field that is left out. */
  public JsonFields putNull(String... names) {
    Stream.of(names).forEach(json::putNull);
    return this;
  }

  public JsonFields putEmptyArray(String name) {
    return put(name, Json.array());
  }

  public JsonFields without(String... names) {
    json.remove(List.of(names));
    return this;
  }

  public ObjectNode toJson() {
    return json;
  }

  static <T> ArrayNode array(List<T> items, Function<? super T, JsonFields> spelling) {
    return Lists.toJson(items, item -> spelling.apply(item).json);
  }
}
