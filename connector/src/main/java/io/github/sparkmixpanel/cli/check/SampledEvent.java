package io.github.sparkmixpanel.cli.check;

import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.client.export.RawTime;
import io.github.sparkmixpanel.support.json.Json;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A copy of an event, which outlives the download. */
record SampledEvent(String name, RawTime time, Optional<Long> processedAt, JsonNode properties) {
  static SampledEvent of(ExportedEvent event) {
    return new SampledEvent(
        event.name().text(),
        event.time(),
        event.processedAt().map(RawTime::millis),
        Json.parse(event.properties().json()));
  }

  /** Returns a whole number of the project's own, under a name that needs no escaping. */
  Optional<Map.Entry<String, JsonNode>> plainNumber() {
    return properties
        .propertyStream()
        .filter(property -> isOwn(property.getKey()))
        .filter(property -> property.getValue().isInt() && property.getValue().intValue() >= 0)
        .findFirst();
  }

  /** Returns the project's own properties whose values are plain words. */
  Stream<Map.Entry<String, String>> words() {
    return properties
        .propertyStream()
        .filter(property -> isOwn(property.getKey()) && property.getValue().isString())
        .map(property -> Map.entry(property.getKey(), property.getValue().stringValue()))
        .filter(property -> property.getValue().matches("[A-Za-z][A-Za-z ]*"));
  }

  private static boolean isOwn(String name) {
    return name.matches("(?!mp_|time$|distinct_id$)\\w[\\w ]*");
  }
}
