package io.github.sparkmixpanel.sandbox.report;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Writes whole numbers without a fraction, so that clients meet both forms, as from Mixpanel. */
final class JsonNumbers {
  private JsonNumbers() {}

  static JsonNode of(@Nullable Double value) {
    if (value == null) {
      return JsonNodeFactory.instance.nullNode();
    }
    long whole = value.longValue();
    return value == (double) whole
        ? JsonNodeFactory.instance.numberNode(whole)
        : JsonNodeFactory.instance.numberNode(value);
  }
}
