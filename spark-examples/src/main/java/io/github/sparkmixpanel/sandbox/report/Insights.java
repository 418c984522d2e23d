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
record Insights(List<Metric> metrics, boolean overTime) implements Report {
  private static final String WHOLE_RANGE = "all";

  static Insights of(List<Clause> shown, Clause display) {
    shown.forEach(show -> show.get("behavior").get("type").oneOf("event"));
    display.get("analysis").ifGiven().ifPresent(analysis -> analysis.oneOf("linear"));
    String chart = display.only("chartType", "analysis").get("chartType").oneOf("line", "bar");
    return new Insights(shown.stream().map(Metric::of).toList(), chart.equals("line"));
  }

  @Override
  public ObjectNode series(Scope scope, History history) {
    List<String> periods = overTime ? scope.unit().keysIn(scope.range()) : List.of(WHOLE_RANGE);
    ObjectNode series = JsonNodeFactory.instance.objectNode();
    Map<String, Integer> uses = new HashMap<>();
    for (Metric metric : metrics) {
      // Metrics that differ only in their filters would otherwise share a key.
      int use = uses.merge(metric.name(), 1, Integer::sum);
      Segments<Map<String, Tally>> segments = tally(metric, scope, history);
      if (!segments.overall().isEmpty()) {
        series.set(
            use == 1 ? metric.name() : metric.name() + " (" + use + ")",
            segments.toJson(tallies -> numbers(metric, periods, tallies)));
      }
    }
    return series;
  }

  private Segments<Map<String, Tally>> tally(Metric metric, Scope scope, History history) {
    Segments<Map<String, Tally>> segments = new Segments<>(scope, HashMap::new);
    history
        .between(scope.range().from(), scope.range().to())
        .filter(metric.selects().and(scope.filter()))
        .forEach(
            event -> {
              String period = overTime ? scope.unit().keyOf(event.time()) : WHOLE_RANGE;
              for (Map<String, Tally> tallies : segments.talliesOf(event)) {
                tallies.computeIfAbsent(period, key -> metric.newTally().get()).add(event);
              }
            });
    return segments;
  }

  private static JsonNode numbers(Metric metric, List<String> periods, Map<String, Tally> tallies) {
    Tally nothing = metric.newTally().get();
    ObjectNode numbers = JsonNodeFactory.instance.objectNode();
    for (String period : periods) {
      numbers.set(period, JsonNumbers.of(tallies.getOrDefault(period, nothing).value()));
    }
    return numbers;
  }
}
