package io.github.sparkmixpanel.client.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.support.json.Json;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Mixpanel's limits on one record.
 *
 * @param maxItems of a list or an object in it
 * @param maxNestedBytes of the same
 */
record ValueLimits(int maxProperties, int maxItems, int maxDepth, int maxNestedBytes) {
  static final ValueLimits OF_EVENTS = new ValueLimits(254, 254, 3, 8 << 10);
  static final ValueLimits OF_PROFILES = new ValueLimits(2000, Integer.MAX_VALUE, 3, 256 << 10);

  private static final int MAX_RECORD_BYTES = 1_000_000;
  private static final int MAX_STRING_BYTES = 255;

  static boolean isCut(String text) {
    // No character takes more than three bytes.
    return 3 * text.length() > MAX_STRING_BYTES && text.getBytes(UTF_8).length > MAX_STRING_BYTES;
  }

  static byte[] toBytes(ObjectNode record) {
    byte[] bytes = Json.toBytes(record);
    if (bytes.length >= MAX_RECORD_BYTES) {
      throw new RowFault("it takes %s bytes, and the limit is 1 MB".formatted(bytes.length));
    }
    return bytes;
  }

  /** Returns how many strings Mixpanel will cut. */
  int check(ObjectNode properties) {
    if (properties.size() > maxProperties) {
      throw new RowFault(
          "it has %s properties, and the limit is %s".formatted(properties.size(), maxProperties));
    }
    int cut = 0;
    for (Map.Entry<String, JsonNode> property : properties.properties()) {
      cut += check(property.getKey(), property.getValue(), 0);
      if (property.getValue().isContainer()
          && Json.toBytes(property.getValue()).length > maxNestedBytes) {
        throw fault(property.getKey(), "is larger than " + (maxNestedBytes >> 10) + " KB");
      }
    }
    return cut;
  }

  private int check(String name, JsonNode value, int depth) {
    if (value.isString()) {
      return isCut(value.stringValue()) ? 1 : 0;
    }
    if (value.isBinary()) {
      throw fault(name, "is not valid UTF-8");
    }
    if (value.isDouble() && !Double.isFinite(value.doubleValue())) {
      throw fault(name, "is " + value.doubleValue() + ", which JSON cannot hold");
    }
    if (!value.isContainer()) {
      return 0;
    }
    if (depth == maxDepth) {
      throw fault(name, "nests more than " + maxDepth + " levels deep");
    }
    if (value.size() > maxItems) {
      throw fault(name, "has %s items, and the limit is %s".formatted(value.size(), maxItems));
    }
    int cut = 0;
    for (JsonNode item : value) {
      cut += check(name, item, depth + 1);
    }
    return cut;
  }

  static RowFault fault(String property, String what) {
    return new RowFault("the property " + Option.quote(property) + " " + what);
  }
}
