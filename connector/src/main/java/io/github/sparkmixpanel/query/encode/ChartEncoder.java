package io.github.sparkmixpanel.query.encode;

import io.github.sparkmixpanel.client.report.InlineReport;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.Filters;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.query.TimeComparison;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.query.parse.JsonFields;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Encodes what the bookmarks of Insights, funnels and retention have in common. */
final class ChartEncoder {
  private final QuerySettings settings;
  private final LocalDate today;

  ChartEncoder(QuerySettings settings, LocalDate today) {
    this.settings = settings;
    this.today = today;
  }

  static JsonFields metric(JsonFields behavior, JsonFields measurement) {
    return JsonFields.none()
        .put("type", "metric")
        .put("behavior", behavior)
        .put("measurement", measurement);
  }

  /** Encodes a step of a funnel or of retention. */
  static JsonFields step(String event, Filters filters) {
    return FilterEncoder.of(filters).put("type", "event").put("name", event).putNull("id");
  }

  JsonFields sections(List<JsonFields> shown, Function<Filter, JsonFields> encodeFilter) {
    Optional<Long> dataGroup = settings.find(SharedGrammar.DATA_GROUP_ID);
    return JsonFields.none()
        .put("show", shown, Function.identity())
        .put("time", Json.array().add(time().toJson()))
        .put("filter", settings.get(SharedGrammar.WHERE), encodeFilter)
        .put("group", settings.get(SharedGrammar.GROUP_BY), g -> GroupByEncoder.of(g, dataGroup))
        .put("globalDataGroupId", dataGroup.map(Object::toString).orElse(null));
  }

  /** Returns the sections of a funnel or of retention, which show one behaviour made of steps. */
  JsonFields sectionsOfSteps(JsonFields behavior, JsonFields measurement) {
    behavior.put("resourceType", ResourceType.EVENTS).putEmptyArray("filter");
    return sections(List.of(metric(behavior, measurement)), FilterEncoder::alwaysNamed)
        .putEmptyArray("formula");
  }

  JsonFields display(String chartType) {
    return JsonFields.none()
        .put("chartType", chartType)
        .put(
            "timeComparison",
            settings
                .find(SharedGrammar.TIME_COMPARISON)
                .map(ChartEncoder::comparison)
                .orElse(null));
  }

  static JsonFields bookmark(JsonFields sections, JsonFields display) {
    return JsonFields.none().put("sections", sections).put("displayOptions", display);
  }

  InlineReport report(JsonFields bookmark, InlineReport.Shape shape) {
    return new InlineReport(
        bookmark.toJson().toString(),
        shape,
        Lists.map(settings.get(SharedGrammar.GROUP_BY), GroupByEncoder::columnName),
        settings.get(SharedGrammar.UNIT) == Unit.HOUR,
        settings.find(SharedGrammar.TIME_COMPARISON).isPresent(),
        settings.get(SharedGrammar.LIMIT));
  }

  private JsonFields time() {
    JsonFields time = JsonFields.none().put("unit", settings.get(SharedGrammar.UNIT));
    return SharedGrammar.dates(settings, today)
        .map(dates -> time.put("dateRangeType", "between").put("value", Json.array(dates)))
        .orElseGet(
            () ->
                time.put("dateRangeType", "in the last")
                    .put("window", SharedGrammar.lastDays(settings, today).toJson()));
  }

  private static JsonFields comparison(TimeComparison comparison) {
    return JsonFields.none()
        .put("type", Spelling.of(comparison.kind()).replace('_', '-'))
        .put("value", comparison.value());
  }
}
