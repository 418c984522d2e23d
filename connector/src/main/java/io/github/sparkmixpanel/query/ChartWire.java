package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.json.Json;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.report.InlineReport;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Spells what the bookmarks of Insights, funnels and retention have in common. */
final class ChartWire {
  private final Settings settings;
  private final LocalDate today;

  ChartWire(Settings settings, LocalDate today) {
    this.settings = settings;
    this.today = today;
  }

  static Fields metric(Fields behavior, Fields measurement) {
    return Fields.none()
        .put("type", "metric")
        .put("behavior", behavior)
        .put("measurement", measurement);
  }

  /** Spells a step of a funnel or of retention. */
  static Fields step(String event, Filters filters) {
    return FilterWire.of(filters).put("type", "event").put("name", event).putNull("id");
  }

  Fields sections(List<Fields> shown, Function<Filter, Fields> filterWire) {
    Optional<Long> dataGroup = settings.find(SharedGrammar.DATA_GROUP_ID);
    return Fields.none()
        .put("show", shown, Function.identity())
        .put("time", Json.array().add(time().toJson()))
        .put("filter", settings.get(SharedGrammar.WHERE), filterWire)
        .put("group", settings.get(SharedGrammar.GROUP_BY), g -> GroupByWire.of(g, dataGroup))
        .put("globalDataGroupId", dataGroup.map(Object::toString).orElse(null));
  }

  /** Returns the sections of a funnel or of retention, which show one behaviour made of steps. */
  Fields sectionsOfSteps(Fields behavior, Fields measurement) {
    behavior.put("resourceType", ResourceType.EVENTS).putEmptyArray("filter");
    return sections(List.of(metric(behavior, measurement)), FilterWire::alwaysNamed)
        .putEmptyArray("formula");
  }

  Fields display(String chartType) {
    return Fields.none()
        .put("chartType", chartType)
        .put(
            "timeComparison",
            settings.find(SharedGrammar.TIME_COMPARISON).map(ChartWire::comparison).orElse(null));
  }

  static Fields bookmark(Fields sections, Fields display) {
    return Fields.none().put("sections", sections).put("displayOptions", display);
  }

  InlineReport report(Fields bookmark, InlineReport.Shape shape) {
    return new InlineReport(
        bookmark.toJson().toString(),
        shape,
        Lists.map(settings.get(SharedGrammar.GROUP_BY), GroupByWire::columnName),
        settings.get(SharedGrammar.UNIT) == Unit.HOUR,
        settings.find(SharedGrammar.TIME_COMPARISON).isPresent(),
        settings.get(SharedGrammar.LIMIT));
  }

  private Fields time() {
    Fields time = Fields.none().put("unit", settings.get(SharedGrammar.UNIT));
    return SharedGrammar.dates(settings, today)
        .map(dates -> time.put("dateRangeType", "between").put("value", Json.array(dates)))
        .orElseGet(
            () ->
                time.put("dateRangeType", "in the last")
                    .put("window", SharedGrammar.lastDays(settings, today).toJson()));
  }

  private static Fields comparison(TimeComparison comparison) {
    return Fields.none()
        .put("type", Spelling.of(comparison.kind()).replace('_', '-'))
        .put("value", comparison.value());
  }
}
