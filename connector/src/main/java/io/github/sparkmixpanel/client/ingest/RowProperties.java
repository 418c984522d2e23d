package io.github.sparkmixpanel.client.ingest;

import io.github.sparkmixpanel.support.json.Json;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Gathers a row's properties: those in its column {@code properties}, and then its other columns.
 */
final class RowProperties {
  private RowProperties() {}

  /** Returns a copy that may be changed. */
  static ObjectNode ofColumn(ObjectNode row) {
    JsonNode given = row.path(RecordFormat.PROPERTIES);
    if (given instanceof ObjectNode object) {
      return Json.object().setAll(object);
    }
    JsonNode parsed = given.isString() ? Json.tryParse(given.stringValue()).orElse(given) : given;
    if (parsed instanceof ObjectNode object) {
      return object;
    }
    if (parsed.isNull() || parsed.isMissingNode()) {
      return Json.object();
    }
    throw new RowFault(
        parsed.isBinary() ? "properties is not valid UTF-8" : "properties is not a JSON object");
  }

  /** A column wins over the property of its name, unless it is null. */
  static void addColumns(
      ObjectNode row, List<String> own, boolean withNulls, ObjectNode properties) {
    for (Map.Entry<String, JsonNode> column : row.properties()) {
      String name = column.getKey();
      boolean isWanted = !column.getValue().isNull() || (withNulls && !properties.has(name));
      if (isWanted && !name.equals(RecordFormat.PROPERTIES) && !own.contains(name)) {
        properties.set(name, column.getValue());
      }
    }
  }

  static void refuseReserved(List<String> reserved, ObjectNode properties) {
    for (String name : reserved) {
      if (properties.has(name)) {
        throw ValueLimits.fault(name, "is reserved by Mixpanel; rename it");
      }
    }
  }
}
