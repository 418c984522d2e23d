package io.github.sparkmixpanel.client.ingest;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * What a reply lists under {@code failed_records}. Its shape is documented only for events.
 *
 * @param reasons by the record's place in the batch
 * @param unplaced the entries that do not say which record they are about
 */
record FailedRecords(Map<Integer, String> reasons, List<JsonNode> unplaced) {
  /** Goes by the index, since sources disagree on the name of the insert id's field. */
  static FailedRecords in(JsonNode reply, int sent) {
    Map<Integer, String> reasons = new TreeMap<>();
    List<JsonNode> unplaced = new ArrayList<>();
    for (JsonNode failed : entriesOf(reply.path("failed_records"))) {
      int index = failed.path("index").asInt(-1);
      if (failed.hasNonNull("index") && index >= 0 && index < sent) {
        reasons.merge(index, reasonIn(failed), (one, other) -> one + "; " + other);
      } else {
        unplaced.add(failed);
      }
    }
    return new FailedRecords(reasons, unplaced);
  }

  private static List<JsonNode> entriesOf(JsonNode failed) {
    if (failed.isArray()) {
      return failed.valueStream().toList();
    }
    boolean isNothing =
        failed.isObject() ? failed.isEmpty() : failed.asString("").matches("|0|false|null");
    return isNothing ? List.of() : List.of(failed);
  }

  private static String reasonIn(JsonNode failed) {
    String field = failed.path("field").asString("");
    return (field.isEmpty() ? "" : field + ": ")
        + Stream.of("message", "error", "reason")
            .flatMap(key -> failed.path(key).stringValueOpt().stream())
            .findFirst()
            .orElse("no reason was given");
  }
}
