package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.json.Json;
import io.github.sparkmixpanel.option.Spelling;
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
final class Fields {
  private final ObjectNode json;

  private Fields(ObjectNode json) {
    this.json = json;
  }

  static Fields none() {
    return new Fields(Json.object());
  }

  Fields put(String name, @Nullable String text) {
    return put(name, text == null ? null : StringNode.valueOf(text));
  }

  Fields put(String name, @Nullable Enum<?> constant) {
    return put(name, constant == null ? null : Spelling.of(constant));
  }

  Fields put(String name, @Nullable Number number) {
    return put(name, number == null ? null : DecimalNode.valueOf(Decimals.of(number)));
  }

  Fields put(String name, boolean flag) {
    return put(name, BooleanNode.valueOf(flag));
  }

  Fields put(String name, @Nullable Fields object) {
    return put(name, object == null ? null : object.json);
  }

  Fields put(String name, @Nullable JsonNode value) {
    if (value != null) {
      json.set(name, value);
    }
    return this;
  }

  <T> Fields put(String name, List<T> items, Function<? super T, Fields> spelling) {
    return put(name, array(items, spelling));
  }

  Fields putAll(Fields more) {
    json.setAll(more.json);
    return this;
  }

  /** Mixpanel tells a null from a field that is left out. */
  Fields putNull(String... names) {
    Stream.of(names).forEach(json::putNull);
    return this;
  }

  Fields putEmptyArray(String name) {
    return put(name, Json.array());
  }

  Fields without(String... names) {
    json.remove(List.of(names));
    return this;
  }

  ObjectNode toJson() {
    return json;
  }

  static <T> ArrayNode array(List<T> items, Function<? super T, Fields> spelling) {
    return Lists.toJson(items, item -> spelling.apply(item).json);
  }
}
