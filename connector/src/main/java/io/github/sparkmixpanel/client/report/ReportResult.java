package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.support.json.IsoTime;
import io.github.sparkmixpanel.support.json.Json;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * A report's rows, and what Mixpanel said about them.
 *
 * @param computedAt as Mixpanel wrote it: a flow's has no offset
 * @param dateRange in the project's days
 * @param headers the names of the levels that the reply nests
 * @param meta the reply's {@code meta}, or a flow's {@code metadata}, as a JSON object
 */
public record ReportResult(
    ResultTable table,
    Optional<String> computedAt,
    Optional<DateRange> dateRange,
    List<String> headers,
    String meta) {
  /** Not every endpoint sends these notes, and no row depends on them, so none is required. */
  static ReportResult of(ResultTable table, JsonNode reply) {
    JsonNode range = reply.path("date_range");
    return new ReportResult(
        table,
        reply.path("computed_at").stringValueOpt().filter(text -> !text.isEmpty()),
        day(range.path("from_date"))
            .flatMap(first -> day(range.path("to_date")).map(last -> new DateRange(first, last))),
        reply
            .path("headers")
            .valueStream()
            .map(header -> header.asString(header.toString()))
            .toList(),
        metaOf(reply).toString());
  }

  static JsonNode metaOf(JsonNode reply) {
    return Stream.of("meta", "metadata")
        .map(reply::path)
        .filter(JsonNode::isObject)
        .findFirst()
        .orElseGet(Json::object);
  }

  private static Optional<LocalDate> day(JsonNode text) {
    return IsoTime.parse(text.asString("")).map(time -> time.local().toLocalDate());
  }
}
