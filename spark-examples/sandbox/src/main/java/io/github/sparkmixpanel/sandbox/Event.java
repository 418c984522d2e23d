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
  /** The property in which a merged event keeps the distinct_id that it was sent with. */
  public static final String ORIGINAL_ID = "$distinct_id_before_identity";

  /** An event that arrived at once and has no other properties. */
  public static Event of(String name, Instant time, String distinctId, String insertId) {
    return new Event(name, time, distinctId, insertId, time, JsonNodeFactory.instance.objectNode());
  }

  Event arrivingAt(Instant now) {
    return new Event(name, time, distinctId, insertId, now, properties.deepCopy());
  }

  /** Returns the event as a merge leaves it. An original id that it has already stays. */
  Event ownedBy(String presentId) {
    if (presentId.equals(distinctId)) {
      return this;
    }
    ObjectNode merged = properties.deepCopy();
    if (!merged.has(ORIGINAL_ID)) {
      merged.put(ORIGINAL_ID, distinctId);
    }
    return new Event(name, time, presentId, insertId, processedAt, merged);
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
