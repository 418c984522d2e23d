package io.github.sparkmixpanel.query.encode;

import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.BareEvent;
import io.github.sparkmixpanel.query.Cohort;
import io.github.sparkmixpanel.query.CohortMetric;
import io.github.sparkmixpanel.query.EventMetric;
import io.github.sparkmixpanel.query.Filters;
import io.github.sparkmixpanel.query.Formula;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.MathType;
import io.github.sparkmixpanel.query.Measurement;
import io.github.sparkmixpanel.query.Metric;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.query.parse.InsightsGrammar;
import io.github.sparkmixpanel.query.parse.JsonFields;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.support.Lists;
import java.time.LocalDate;
import java.util.List;

/** Encodes an Insights report for Mixpanel. */
public final class InsightsEncoder {
  private InsightsEncoder() {}

  public static InlineReport report(QuerySettings settings, LocalDate today) {
    ChartEncoder chart = new ChartEncoder(settings, today);
    InsightsQuery.Mode mode = settings.get(InsightsGrammar.MODE);
    Integer rolling = settings.orNull(InsightsGrammar.ROLLING);
    String analysis = settings.get(InsightsGrammar.CUMULATIVE) ? "cumulative" : "linear";
    JsonFields display =
        chart
            .display(
                switch (mode) {
                  case TIMESERIES -> "line";
                  case TOTAL -> "bar";
                  case TABLE -> "table";
                })
            .put("analysis", rolling == null ? analysis : "rolling")
            .put("rollingWindowSize", rolling);
    return chart.report(
        ChartEncoder.bookmark(chart.sections(shown(settings), FilterEncoder::of), display),
        switch (mode) {
          case TIMESERIES -> InlineReport.Shape.INSIGHTS_TIMESERIES;
          case TOTAL -> InlineReport.Shape.INSIGHTS_TOTAL;
          case TABLE -> InlineReport.Shape.INSIGHTS_TABLE;
        });
  }

  /** Formulas go last, and hide the metrics that they are computed from. */
  private static List<JsonFields> shown(QuerySettings settings) {
    List<Metric> all = settings.get(InsightsGrammar.EVENTS);
    List<Formula> formulas = InsightsGrammar.formulas(settings);
    List<JsonFields> metrics =
        all.stream()
            .filter(metric -> !(metric instanceof Formula))
            .map(metric -> metric(metric, settings))
            .map(metric -> formulas.isEmpty() ? metric : metric.put("isHidden", true))
            .toList();
    return Lists.plus(metrics, Lists.map(formulas, InsightsEncoder::formula));
  }

  private static JsonFields metric(Metric metric, QuerySettings settings) {
    if (metric instanceof BareEvent bare) {
      return event(InsightsGrammar.measured(bare, settings));
    }
    return metric instanceof CohortMetric size
        ? cohort(size.cohort())
        : event((EventMetric) metric);
  }

  private static JsonFields event(EventMetric metric) {
    Measurement measurement = metric.measurement();
    MathType math = measurement.math();
    Property property = measurement.property();
    return ChartEncoder.metric(
        FilterEncoder.of(metric.filters())
            .put("type", "event")
            .put("name", metric.event())
            .put("resourceType", ResourceType.EVENTS),
        JsonFields.none()
            .put("math", math == MathType.PERCENTILE ? "custom_percentile" : Spelling.of(math))
            .put("property", property == null ? null : PropertyEncoder.measured(property))
            .put("perUserAggregation", measurement.perUser())
            .put("percentile", measurement.percentile())
            .put("segmentMethod", metric.segmentMethod()));
  }

  private static JsonFields cohort(Cohort cohort) {
    return ChartEncoder.metric(
            FilterEncoder.of(Filters.NONE)
                .put("type", "cohort")
                .put("name", cohort.name())
                .put("id", cohort.id())
                .put("resourceType", "cohorts")
                .put("dataset", PropertyEncoder.DATASET)
                .putNull("dataGroupId"),
            JsonFields.none()
                .put("math", MathType.UNIQUE)
                .putNull("property", "perUserAggregation"))
        .put("isHidden", false);
  }

  private static JsonFields formula(Formula formula) {
    return JsonFields.none()
        .put("type", "formula")
        .put("definition", formula.expression())
        .put("name", formula.label())
        .put("measurement", JsonFields.none())
        .putEmptyArray("referencedMetrics");
  }
}
