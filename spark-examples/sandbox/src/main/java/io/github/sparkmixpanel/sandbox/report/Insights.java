package io.github.sparkmixpanel.sandbox.report;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Metrics of events.
 *
 * @param overTime whether there is a number for each period, or one for the whole range
 */
record Insights(List<InsightsMetric> metrics, boolean overTime) implements ComputedReport {
  private static final String WHOLE_RANGE = "all";

  static Insights of(List<Clause> shown, Clause display) {
    shown.forEach(show -> show.get("behavior").get("type").oneOf("event"));
    display.get("analysis").ifGiven().ifPresent(analysis -> analysis.oneOf("linear"));
    String chart = display.only("chartType", "analysis").get("chartType").oneOf("line", "bar");
    return new Insights(shown.stream().map(InsightsMetric::of).toList(), chart.equals("line"));
  }

  @Override
  public ObjectNode series(ReportScope scope, History history) {
    List<String> periods = overTime ? scope.unit().keysIn(scope.range()) : List.of(WHOLE_RANGE);
    ObjectNode series = JsonNodeFactory.instance.objectNode();
    Map<String, Integer> uses = new HashMap<>();
    for (InsightsMetric metric : metrics) {
      // Metrics that differ only in their filters would otherwise share a key.
      int use = uses.merge(metric.name(), 1, Integer::sum);
      Segments<Map<String, RunningTotal>> segments = total(metric, scope, history);
      if (!segments.overall().isEmpty()) {
        series.set(
            use == 1 ? metric.name() : metric.name() + " (" + use + ")",
            segments.toJson(totals -> numbers(metric, periods, totals)));
      }
    }
    return series;
  }

  private Segments<Map<String, RunningTotal>> total(
      InsightsMetric metric, ReportScope scope, History history) {
    Segments<Map<String, RunningTotal>> segments = new Segments<>(scope, HashMap::new);
    history
        .between(scope.range().from(), scope.range().to())
        .filter(metric.selects().and(scope.filter()))
        .forEach(
            event -> {
              String period = overTime ? scope.unit().keyOf(event.time()) : WHOLE_RANGE;
              for (Map<String, RunningTotal> totals : segments.totalsOf(event)) {
                totals.computeIfAbsent(period, key -> metric.newTotal().get()).add(event);
              }
            });
    return segments;
  }

  private static JsonNode numbers(
      InsightsMetric metric, List<String> periods, Map<String, RunningTotal> totals) {
    RunningTotal nothing = metric.newTotal().get();
    ObjectNode numbers = JsonNodeFactory.instance.objectNode();
    for (String period : periods) {
      numbers.set(period, JsonNumbers.of(totals.getOrDefault(period, nothing).value()));
    }
    return numbers;
  }
}
