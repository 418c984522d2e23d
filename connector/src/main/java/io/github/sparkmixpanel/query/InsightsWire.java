package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.report.InlineReport;
import java.time.LocalDate;
import java.util.List;

/** Spells an Insights report for Mixpanel. */
final class InsightsWire {
  private InsightsWire() {}

  static InlineReport report(Settings settings, LocalDate today) {
    ChartWire chart = new ChartWire(settings, today);
    InsightsQuery.Mode mode = settings.get(InsightsGrammar.MODE);
    Integer rolling = settings.orNull(InsightsGrammar.ROLLING);
    String analysis = settings.get(InsightsGrammar.CUMULATIVE) ? "cumulative" : "linear";
    Fields display =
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
        ChartWire.bookmark(chart.sections(shown(settings), FilterWire::of), display),
        switch (mode) {
          case TIMESERIES -> InlineReport.Shape.INSIGHTS_TIMESERIES;
          case TOTAL -> InlineReport.Shape.INSIGHTS_TOTAL;
          case TABLE -> InlineReport.Shape.INSIGHTS_TABLE;
        });
  }

  /** Formulas go last, and hide the metrics that they are computed from. */
  private static List<Fields> shown(Settings settings) {
    List<Metric> all = settings.get(InsightsGrammar.EVENTS);
    List<Formula> formulas =
        settings
            .find(InsightsGrammar.FORMULA)
            .map(text -> List.of(new Formula(text, settings.orNull(InsightsGrammar.FORMULA_LABEL))))
            .orElseGet(() -> Lists.only(Formula.class, all));
    List<Fields> metrics =
        all.stream()
            .filter(metric -> !(metric instanceof Formula))
            .map(metric -> metric(metric, settings))
            .map(metric -> formulas.isEmpty() ? metric : metric.put("isHidden", true))
            .toList();
    return Lists.plus(metrics, Lists.map(formulas, InsightsWire::formula));
  }

  private static Fields metric(Metric metric, Settings settings) {
    if (metric instanceof BareEvent bare) {
      Measurement shared =
          new Measurement(
              settings.get(InsightsGrammar.MATH),
              settings.find(InsightsGrammar.MATH_PROPERTY).map(Property::named).orElse(null),
              settings.orNull(InsightsGrammar.PER_USER),
              settings.orNull(InsightsGrammar.PERCENTILE_VALUE));
      return event(new EventMetric(bare.event(), shared, Filters.NONE, null));
    }
    return metric instanceof CohortMetric size
        ? cohort(size.cohort())
        : event((EventMetric) metric);
  }

  private static Fields event(EventMetric metric) {
    Measurement measurement = metric.measurement();
    MathType math = measurement.math();
    Property property = measurement.property();
    return ChartWire.metric(
        FilterWire.of(metric.filters())
            .put("type", "event")
            .put("name", metric.event())
            .put("resourceType", ResourceType.EVENTS),
        Fields.none()
            .put("math", math == MathType.PERCENTILE ? "custom_percentile" : Spelling.of(math))
            .put("property", property == null ? null : PropertyWire.measured(property))
            .put("perUserAggregation", measurement.perUser())
            .put("percentile", measurement.percentile())
            .put("segmentMethod", metric.segmentMethod()));
  }

  private static Fields cohort(Cohort cohort) {
    return ChartWire.metric(
            FilterWire.of(Filters.NONE)
                .put("type", "cohort")
                .put("name", cohort.name())
                .put("id", cohort.id())
                .put("resourceType", "cohorts")
                .put("dataset", PropertyWire.DATASET)
                .putNull("dataGroupId"),
            Fields.none().put("math", MathType.UNIQUE).putNull("property", "perUserAggregation"))
        .put("isHidden", false);
  }

  private static Fields formula(Formula formula) {
    return Fields.none()
        .put("type", "formula")
        .put("definition", formula.expression())
        .put("name", formula.label())
        .put("measurement", Fields.none())
        .putEmptyArray("referencedMetrics");
  }
}
