package io.github.sparkmixpanel.client.ingest;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.support.json.Json;
import java.util.stream.Collectors;
import tools.jackson.databind.node.ObjectNode;

/**
 * A row that was not stored.
 *
 * @param row the JSON of its columns, or only of those that tell which it is
 */
public record Rejection(String row, String reason, boolean isMixpanels) {
  /** Returns the values that tell a person which row this is. */
  public static String describe(String row, RecordFormat format) {
    ObjectNode columns = (ObjectNode) Json.parse(row);
    return format.keyColumns(columns).stream()
        .filter(columns::hasNonNull)
        .map(name -> name + " " + Option.quote(columns.get(name).asString("")))
        .collect(Collectors.joining(", "));
  }
}
