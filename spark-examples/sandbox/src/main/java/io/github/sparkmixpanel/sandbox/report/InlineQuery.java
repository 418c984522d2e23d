package io.github.sparkmixpanel.sandbox.report;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Answers a request whose body holds a report's whole definition, its bookmark. */
public final class InlineQuery {
  private static final int DEFAULT_SEGMENT_LIMIT = 3000;

  private InlineQuery() {}

  /**
   * Computes the reply.
   *
   * @throws Unanswerable if any part of the body is not understood
   */
  public static JsonNode answer(JsonNode body, History history, Instant now) {
    Clause query = new Clause("", body).only("bookmark", "project_id", "queryLimits");
    Clause bookmark = query.get("bookmark");
    ComputedReport report = report(bookmark);
    ReportScope scope =
        ReportScope.of(
            bookmark.only("sections", "displayOptions").get("sections"),
            segmentLimit(query.get("queryLimits")),
            LocalDate.ofInstant(now, ZoneOffset.UTC));

    ObjectNode reply = JsonNodeFactory.instance.objectNode();
    reply.put("computed_at", ReportDates.MICROSECONDS.format(now.atOffset(ZoneOffset.UTC)));
    reply.set("date_range", scope.range().toJson());
    ArrayNode headers = reply.putArray("headers").add("$metric");
    scope.breakdowns().forEach(breakdown -> headers.add(breakdown.property().name()));
    reply.set("series", report.series(scope, history));
    reply.putObject("meta").put("min_sampling_factor", 1.0).put("is_segmentation_limit_hit", false);
    return reply;
  }

  private static ComputedReport report(Clause bookmark) {
    Clause list = bookmark.get("sections").get("show");
    List<Clause> shown = list.items();
    list.expect(!shown.isEmpty(), "a list of metrics");
    // Kinds before fields, so that a formula is refused as one, not for the metrics that it hides.
    for (Clause show : shown) {
      show.get("type").oneOf("metric");
      show.get("behavior").get("type").oneOf("event", "funnel");
    }
    shown.forEach(show -> show.only("type", "behavior", "measurement"));
    Clause display = bookmark.get("displayOptions");
    return shown.size() == 1 && shown.get(0).get("behavior").get("type").text().equals("funnel")
        ? Funnel.of(shown.get(0), display)
        : Insights.of(shown, display);
  }

  private static int segmentLimit(Clause limits) {
    return limits
        .ifGiven()
        .map(given -> given.only("limit").get("limit").positiveInt())
        .orElse(DEFAULT_SEGMENT_LIMIT);
  }
}
