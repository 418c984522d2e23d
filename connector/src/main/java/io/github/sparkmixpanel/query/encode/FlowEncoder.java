package io.github.sparkmixpanel.query.encode;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.query.CohortFilter;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.FlowStep;
import io.github.sparkmixpanel.query.GroupBy;
import io.github.sparkmixpanel.query.PropertyFilter;
import io.github.sparkmixpanel.query.Span;
import io.github.sparkmixpanel.query.parse.FlowGrammar;
import io.github.sparkmixpanel.query.parse.JsonFields;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** Encodes a flow for Mixpanel. */
public final class FlowEncoder {
  private FlowEncoder() {}

  public static InlineReport report(QuerySettings settings, LocalDate today) {
    JsonFields bookmark =
        JsonFields.none()
            .put("steps", settings.get(FlowGrammar.EVENT), step -> step(step, settings))
            .put("date_range", dateRange(settings, today))
            .put("count_type", settings.get(FlowGrammar.COUNT_TYPE))
            .put("cardinality_threshold", settings.get(FlowGrammar.CARDINALITY))
            .put(
                "conversion_window",
                new Span(
                        settings.get(FlowGrammar.WINDOW_LENGTH),
                        settings.get(FlowGrammar.WINDOW_UNIT))
                    .toJson())
            .put("collapse_repeated", settings.get(FlowGrammar.COLLAPSE_REPEATED))
            .put("hidden_events", Json.array(settings.get(FlowGrammar.HIDDEN_EVENTS)))
            .put("exclusions", Json.array(settings.get(FlowGrammar.EXCLUSIONS)))
            .put("data_group_id", settings.orNull(SharedGrammar.DATA_GROUP_ID))
            .put("version", 2)
            .put("anchor_position", 1)
            .put("show_custom_events", true)
            .putAll(where(settings.get(SharedGrammar.WHERE)));
    List<GroupBy> segments = settings.get(FlowGrammar.SEGMENTS);
    if (!segments.isEmpty()) {
      bookmark.put("segments", segments, segment -> GroupByEncoder.of(segment, Optional.empty()));
    }
    return switch (settings.get(FlowGrammar.MODE)) {
      case SANKEY -> report(bookmark, segments, "sankey", "graph", InlineReport.Shape.FLOW_SANKEY);
      case PATHS -> report(bookmark, segments, "top-paths", "list", InlineReport.Shape.FLOW_PATHS);
      case TREE -> report(bookmark, segments, "sankey", "tree", InlineReport.Shape.FLOW_TREE);
    };
  }

  private static InlineReport report(
      JsonFields bookmark,
      List<GroupBy> segments,
      String chartType,
      String mergeType,
      InlineReport.Shape shape) {
    bookmark.put("chartType", chartType).put("flows_merge_type", mergeType);
    return new InlineReport(
        bookmark.toJson().toString(),
        shape,
        Lists.map(segments, GroupByEncoder::columnName),
        false,
        false);
  }

  private static JsonFields step(FlowStep step, QuerySettings settings) {
    return JsonFields.none()
        .put("event", step.event())
        .put("step_label", requireNonNullElse(step.label(), step.event()))
        .put("forward", FlowGrammar.forward(step, settings))
        .put("reverse", FlowGrammar.reverse(step, settings))
        .put("session_event", step.sessionEvent())
        .put("bool_op", step.filters().combinator().sql())
        .put(
            "property_filter_params_list",
            step.filters().items(),
            filter -> FlowFilterEncoder.inStep((PropertyFilter) filter));
  }

  private static JsonFields dateRange(QuerySettings settings, LocalDate today) {
    return SharedGrammar.dates(settings, today)
        .map(
            dates ->
                JsonFields.none()
                    .put("type", "between")
                    .put("from_date", dates.get(0))
                    .put("to_date", dates.get(1)))
        .orElseGet(
            () ->
                JsonFields.none()
                    .put("type", "in the last")
                    .put("from_date", SharedGrammar.lastDays(settings, today).toJson())
                    .put("to_date", "$now"));
  }

  private static JsonFields where(List<Filter> filters) {
    JsonFields fields = JsonFields.none();
    for (CohortFilter filter : Lists.only(CohortFilter.class, filters)) {
      fields.put("filter_by_cohort", CohortEncoder.of(filter.cohort(), filter.negated()));
    }
    List<Filter> onEvents = filters.stream().filter(f -> !(f instanceof CohortFilter)).toList();
    return onEvents.isEmpty()
        ? fields
        : fields.put(
            "filter_by_event",
            JsonFields.none()
                .put("operator", "and")
                .put("children", onEvents, FlowFilterEncoder::inWhere));
  }
}
