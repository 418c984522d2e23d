package io.github.sparkmixpanel.query;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.report.InlineReport;
import java.time.LocalDate;
import java.util.List;

/** Spells a funnel for Mixpanel. */
final class FunnelWire {
  private FunnelWire() {}

  static InlineReport report(Settings settings, LocalDate today) {
    ChartWire chart = new ChartWire(settings, today);
    FunnelQuery.Mode mode = settings.get(FunnelGrammar.MODE);
    String chartType =
        switch (mode) {
          case STEPS -> "funnel-steps";
          case TRENDS -> "line";
          case TABLE -> "table";
        };
    return chart.report(
        ChartWire.bookmark(
            chart.sectionsOfSteps(behavior(settings), measurement(settings)),
            chart.display(chartType)),
        mode == FunnelQuery.Mode.TRENDS
            ? InlineReport.Shape.FUNNEL_TRENDS
            : InlineReport.Shape.FUNNEL_STEPS);
  }

  private static Fields behavior(Settings settings) {
    List<FunnelStep> steps = settings.get(FunnelGrammar.STEPS);
    FunnelQuery.Order order = settings.get(FunnelGrammar.ORDER);
    return Fields.none()
        .put("type", "funnel")
        .put(
            "behaviors",
            steps,
            step ->
                ChartWire.step(step.event(), step.filters())
                    .put("renamed", step.label())
                    .put("funnelOrder", requireNonNullElse(step.order(), order)))
        .put("conversionWindowDuration", settings.get(FunnelGrammar.WINDOW_LENGTH))
        .put("conversionWindowUnit", settings.get(FunnelGrammar.WINDOW_UNIT))
        .put("funnelOrder", order)
        .put("funnelReentryMode", settings.orNull(FunnelGrammar.REENTRY_MODE))
        .put("exclusions", settings.get(FunnelGrammar.EXCLUSIONS), e -> exclusion(e, steps.size()))
        .put(
            "aggregateBy",
            settings.get(FunnelGrammar.HOLDING_CONSTANT),
            held ->
                Fields.none()
                    .put("value", held.property())
                    .put("resourceType", held.resourceType()));
  }

  /** Mixpanel counts steps from 1. */
  private static Fields exclusion(Exclusion exclusion, int steps) {
    int last = requireNonNullElse(exclusion.toStep(), steps - 1);
    return Fields.none()
        .put("event", exclusion.event())
        .put("steps", Fields.none().put("from", exclusion.fromStep() + 1).put("to", last + 1));
  }

  private static Fields measurement(Settings settings) {
    return Fields.none()
        .put("math", settings.get(FunnelGrammar.MATH))
        .putNull("property", "stepIndex")
        .put(
            "property",
            settings
                .find(FunnelGrammar.MATH_PROPERTY)
                .map(name -> PropertyWire.measured(Property.named(name)).put("type", "number"))
                .orElse(null));
  }
}
