package io.github.sparkmixpanel.client.ingest;

import io.github.sparkmixpanel.support.json.Json;
import java.util.Set;
import tools.jackson.databind.node.ObjectNode;

/**
 * One row of a write, as objects of its columns.
 *
 * @param underFirstNames the same, with each renamed column under the name of the property that
 *     once filled it. A derived insert id covers these, so that renaming a column keeps the id
 * @param ids an event's {@code event_id} and {@code original_event_id}, which no derived id covers
 * @param usersIds the names of those ids that the connector did not make
 */
public record SourceRow(
    ObjectNode columns, ObjectNode underFirstNames, ObjectNode ids, Set<String> usersIds) {
  public static SourceRow of(ObjectNode columns) {
    return new SourceRow(columns, columns, Json.object(), Set.of());
  }

  /** Returns a copy of all its columns, which may be changed. */
  public ObjectNode whole() {
    return Json.object().setAll(ids).setAll(columns);
  }
}
