package io.github.sparkmixpanel.client.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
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
  private static final int MAX_NAME_CHARACTERS = 255;
  private static final int MAX_KEYS = 255;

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

  /** Fails for what Mixpanel refuses, and counts what it may take only in part. */
  void check(ObjectNode properties, UsageCounters usage) {
    if (properties.size() > maxProperties) {
      throw new RowFault(
          "it has %s properties, and the limit is %s".formatted(properties.size(), maxProperties));
    }
    for (Map.Entry<String, JsonNode> property : properties.properties()) {
      String name = property.getKey();
      JsonNode value = property.getValue();
      check(name, value, 0, usage);
      if (value.isContainer() && Json.toBytes(value).length > maxNestedBytes) {
        throw fault(name, "is larger than " + (maxNestedBytes >> 10) + " KB");
      }
      if (name.codePointCount(0, name.length()) > MAX_NAME_CHARACTERS) {
        usage.add(Counter.CUT_NAMES, 1);
      }
    }
  }

  private void check(String name, JsonNode value, int depth, UsageCounters usage) {
    if (value.isString() && isCut(value.stringValue())) {
      usage.add(Counter.CUT_STRINGS, 1);
    } else if (value.isBinary()) {
      throw fault(name, "is not valid UTF-8");
    } else if (value.isDouble() && !Double.isFinite(value.doubleValue())) {
      throw fault(name, "is " + value.doubleValue() + ", which JSON cannot hold");
    } else if (value.isContainer()) {
      checkContainer(name, value, depth, usage);
    }
  }

  private void checkContainer(String name, JsonNode value, int depth, UsageCounters usage) {
    if (depth == maxDepth) {
      throw fault(name, "nests more than " + maxDepth + " levels deep");
    }
    if (value.size() > maxItems) {
      throw fault(name, "has %s items, and the limit is %s".formatted(value.size(), maxItems));
    }
    if (value.isObject() && value.size() > MAX_KEYS) {
      usage.add(Counter.WIDE_OBJECTS, 1);
    }
    if (value.isArray() && value.valueStream().anyMatch(ValueLimits::isNestedObject)) {
      usage.add(Counter.NESTED_LISTS, 1);
    }
    value.forEach(item -> check(name, item, depth + 1, usage));
  }

  private static boolean isNestedObject(JsonNode item) {
    return item.isObject() && item.valueStream().anyMatch(JsonNode::isContainer);
  }

  static RowFault fault(String property, String what) {
    return new RowFault("the property " + Option.quote(property) + " " + what);
  }
}
