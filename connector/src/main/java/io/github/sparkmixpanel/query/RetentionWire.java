package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.json.Json;
import io.github.sparkmixpanel.report.InlineReport;
import java.time.LocalDate;
import java.util.List;
import tools.jackson.databind.node.LongNode;

/** Spells a retention report for Mixpanel. */
final class RetentionWire {
  /** What Mixpanel's client sends with every retention report. */
  private static final String SORTING =
      """
      {"bar": {"sortBy": "column", "colSortAttrs": []},
       "line": {"sortBy": "column", "colSortAttrs": [
         {"sortBy": "value", "sortOrder": "desc", "valueField": "averageValue"}]},
       "table": {"sortBy": "column", "colSortAttrs": [
         {"sortBy": "value", "sortOrder": "desc", "valueField": "size", "viewNLimit": 12}]}}
      """;

  private RetentionWire() {}

  static InlineReport report(Settings settings, LocalDate today) {
    ChartWire chart = new ChartWire(settings, today);
    String chartType =
        switch (settings.get(RetentionGrammar.MODE)) {
          case CURVE -> "retention-curve";
          case TRENDS -> "line";
          case TABLE -> "table";
        };
    Fields measurement = Fields.none().put("math", settings.get(RetentionGrammar.MATH));
    if (settings.get(RetentionGrammar.CUMULATIVE)) {
      measurement.put("retentionCumulative", true);
    }
    return chart.report(
        ChartWire.bookmark(
                chart.sectionsOfSteps(behavior(settings), measurement), chart.display(chartType))
            .put("sorting", Json.parse(SORTING))
            .put("columnWidths", Fields.none().put("bar", Fields.none())),
        InlineReport.Shape.RETENTION);
  }

  private static Fields behavior(Settings settings) {
    return Fields.none()
        .put("type", "retention")
        .put(
            "behaviors",
            List.of(
                settings.get(RetentionGrammar.BORN_EVENT),
                settings.get(RetentionGrammar.RETURN_EVENT)),
            event -> ChartWire.step(event.event(), event.filters()))
        .put("retentionUnit", settings.get(RetentionGrammar.RETENTION_UNIT))
        .put("retentionAlignmentType", settings.get(RetentionGrammar.ALIGNMENT))
        .put(
            "retentionCustomBucketSizes",
            Lists.toJson(
                settings.get(RetentionGrammar.BUCKET_SIZES), size -> LongNode.valueOf(size)))
        .put("retentionUnboundedMode", settings.orNull(RetentionGrammar.UNBOUNDED_MODE));
  }
}
