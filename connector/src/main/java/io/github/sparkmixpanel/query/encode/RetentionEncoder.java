package io.github.sparkmixpanel.query.encode;

import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.query.parse.JsonFields;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.RetentionGrammar;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.time.LocalDate;
import java.util.List;
import tools.jackson.databind.node.LongNode;

/** Encodes a retention report for Mixpanel. */
public final class RetentionEncoder {
  /** What Mixpanel's client sends with every retention report. */
  private static final String SORTING =
      """
      {"bar": {"sortBy": "column", "colSortAttrs": []},
       "line": {"sortBy": "column", "colSortAttrs": [
         {"sortBy": "value", "sortOrder": "desc", "valueField": "averageValue"}]},
       "table": {"sortBy": "column", "colSortAttrs": [
         {"sortBy": "value", "sortOrder": "desc", "valueField": "size", "viewNLimit": 12}]}}
      """;

  private RetentionEncoder() {}

  public static InlineReport report(QuerySettings settings, LocalDate today) {
    ChartEncoder chart = new ChartEncoder(settings, today);
    String chartType =
        switch (settings.get(RetentionGrammar.MODE)) {
          case CURVE -> "retention-curve";
          case TRENDS -> "line";
          case TABLE -> "table";
        };
    JsonFields measurement = JsonFields.none().put("math", settings.get(RetentionGrammar.MATH));
    if (settings.get(RetentionGrammar.CUMULATIVE)) {
      measurement.put("retentionCumulative", true);
    }
    return chart.report(
        ChartEncoder.bookmark(
                chart.sectionsOfSteps(behavior(settings), measurement), chart.display(chartType))
            .put("sorting", Json.parse(SORTING))
            .put("columnWidths", JsonFields.none().put("bar", JsonFields.none())),
        InlineReport.Shape.RETENTION);
  }

  private static JsonFields behavior(QuerySettings settings) {
    return JsonFields.none()
        .put("type", "retention")
        .put(
            "behaviors",
            List.of(
                settings.get(RetentionGrammar.BORN_EVENT),
                settings.get(RetentionGrammar.RETURN_EVENT)),
            event -> ChartEncoder.step(event.event(), event.filters()))
        .put("retentionUnit", settings.get(RetentionGrammar.RETENTION_UNIT))
        .put("retentionAlignmentType", settings.get(RetentionGrammar.ALIGNMENT))
        .put(
            "retentionCustomBucketSizes",
            Lists.toJson(
                settings.get(RetentionGrammar.BUCKET_SIZES), size -> LongNode.valueOf(size)))
        .put("retentionUnboundedMode", settings.orNull(RetentionGrammar.UNBOUNDED_MODE));
  }
}
