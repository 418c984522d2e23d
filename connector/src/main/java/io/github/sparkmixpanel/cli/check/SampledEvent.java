package io.github.sparkmixpanel.cli.check;

import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.client.export.RawTime;
import io.github.sparkmixpanel.support.json.Json;
import java.util.Map;
import java.util.Optional;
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
        .filter(property -> property.getKey().matches("(?!mp_|time$|distinct_id$)\\w[\\w ]*"))
        .filter(property -> property.getValue().isInt() && property.getValue().intValue() >= 0)
        .findFirst();
  }
}
