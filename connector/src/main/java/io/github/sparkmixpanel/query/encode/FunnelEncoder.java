package io.github.sparkmixpanel.query.encode;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.query.Exclusion;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.FunnelStep;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.parse.FunnelGrammar;
import io.github.sparkmixpanel.query.parse.JsonFields;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import java.time.LocalDate;
import java.util.List;

/** Encodes a funnel for Mixpanel. */
public final class FunnelEncoder {
  private FunnelEncoder() {}

  public static InlineReport report(QuerySettings settings, LocalDate today) {
    ChartEncoder chart = new ChartEncoder(settings, today);
    FunnelQuery.Mode mode = settings.get(FunnelGrammar.MODE);
    String chartType =
        switch (mode) {
          case STEPS -> "funnel-steps";
          case TRENDS -> "line";
          case TABLE -> "table";
        };
    return chart.report(
        ChartEncoder.bookmark(
            chart.sectionsOfSteps(behavior(settings), measurement(settings)),
            chart.display(chartType)),
        mode == FunnelQuery.Mode.TRENDS
            ? InlineReport.Shape.FUNNEL_TRENDS
            : InlineReport.Shape.FUNNEL_STEPS);
  }

  private static JsonFields behavior(QuerySettings settings) {
    List<FunnelStep> steps = settings.get(FunnelGrammar.STEPS);
    FunnelQuery.Order order = settings.get(FunnelGrammar.ORDER);
    return JsonFields.none()
        .put("type", "funnel")
        .put(
            "behaviors",
            steps,
            step ->
                ChartEncoder.step(step.event(), step.filters())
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
                JsonFields.none()
                    .put("value", held.property())
                    .put("resourceType", held.resourceType()));
  }

  /** Mixpanel counts steps from 1. */
  private static JsonFields exclusion(Exclusion exclusion, int steps) {
    int last = requireNonNullElse(exclusion.toStep(), steps - 1);
    return JsonFields.none()
        .put("event", exclusion.event())
        .put("steps", JsonFields.none().put("from", exclusion.fromStep() + 1).put("to", last + 1));
  }

  private static JsonFields measurement(QuerySettings settings) {
    return JsonFields.none()
        .put("math", settings.get(FunnelGrammar.MATH))
        .putNull("property", "stepIndex")
        .put(
            "property",
            settings
                .find(FunnelGrammar.MATH_PROPERTY)
                .map(name -> PropertyEncoder.measured(Property.named(name)).put("type", "number"))
                .orElse(null));
  }
}
