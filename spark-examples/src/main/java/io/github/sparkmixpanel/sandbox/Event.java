package io.github.sparkmixpanel.sandbox;

import java.time.Instant;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * One stored event.
 *
 * @param processedAt when it reached the project; no export holds it before then
 * @param properties every property but the four that have a component of their own
 */
public record Event(
    String name,
    Instant time,
    String distinctId,
    String insertId,
    Instant processedAt,
    ObjectNode properties) {

  /** An event that arrived at once and has no other properties. */
  public static Event of(String name, Instant time, String distinctId, String insertId) {
    return new Event(name, time, distinctId, insertId, time, JsonNodeFactory.instance.objectNode());
  }

  /** The properties that an expression sees. */
  JsonNode filterable() {
    return JsonNodeFactory.instance
        .objectNode()
        .put("mp_processing_time_ms", processedAt.toEpochMilli())
        .setAll(properties);
  }

  /** The line that an export holds for this event. */
  public ObjectNode exported(boolean timeInMs) {
    ObjectNode line = JsonNodeFactory.instance.objectNode().put("event", name);
    line.putObject("properties")
        .put("time", timeInMs ? time.toEpochMilli() : time.getEpochSecond())
        .put("distinct_id", distinctId)
        .put("$insert_id", insertId)
        .put("mp_processing_time_ms", processedAt.toEpochMilli())
        .setAll(properties);
    return line;
  }
}
