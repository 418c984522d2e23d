package io.github.sparkmixpanel.chart;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.query.FlowQuery;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.RetentionQuery;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.FlowGrammar;
import io.github.sparkmixpanel.query.parse.InsightsGrammar;
import io.github.sparkmixpanel.query.parse.RetentionGrammar;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds in Mixpanel's rows the names that seem to have matched nothing. Mixpanel answers a mistyped
 * name with zeros, and not with an error.
 */
public final class UnmatchedNames {
  private static final Set<String> NO_VALUE = Set.of("undefined", "$none", "");

  private UnmatchedNames() {}

  /** A computed report has seen the events themselves, and warns on its own. */
  public static List<String> in(Query<?> query, SqlResult result) {
    if (EngineGrammar.isComputed(query.settings()) || result.rows().isEmpty()) {
      return List.of();
    }
    List<String> breakdowns = ChartMaker.of(query).breakdowns(result.columns());
    List<ReportRow> rows = ReportView.rows(query, result, row -> false);
    Stream<String> properties =
        IntStream.range(0, breakdowns.size())
            .filter(
                i ->
                    rows.stream()
                        .allMatch(
                            row -> NO_VALUE.contains(ReadableTable.text(row.segment().get(i)))))
            .mapToObj(
                i ->
                    "The property %s matched nothing: every segment is undefined."
                        .formatted(Option.quote(breakdowns.get(i))));
    return Stream.concat(events(query, rows), properties)
        .map(fact -> fact + " Check its spelling and the dates.")
        .toList();
  }

  /** For either engine. A mistyped value in a filter shows in no other way. */
  public static Optional<String> ofNoResult(Query<?> query, SqlResult result) {
    String advice =
        " Check the dates, the filters and the names in '%s'."
            .formatted(ChartMaker.of(query).title(new QueryWords(query.toOptions())));
    if (result.rows().isEmpty()) {
      return Optional.of("Nothing matched." + advice);
    }
    boolean isTree = query.settings().get(FlowGrammar.MODE) == FlowQuery.Mode.TREE;
    boolean hasNumber =
        EngineGrammar.isDetail(query.settings())
            || result.column(isTree ? "total_count" : "count").stream()
                .anyMatch(count -> count instanceof Number number && number.doubleValue() != 0);
    return hasNumber
        ? Optional.empty()
        : Optional.of("Every value is 0 or null, so perhaps nothing matched." + advice);
  }

  private static Stream<String> events(Query<?> query, List<ReportRow> rows) {
    if (query instanceof RetentionQuery) {
      String event = new QueryWords(query.toOptions()).names(RetentionGrammar.RETURN_EVENT).get(0);
      return areZero(rows)
          ? Stream.of(
              "The event %s matched nothing after the first event.".formatted(Option.quote(event)))
          : Stream.empty();
    }
    if (query instanceof FunnelQuery) {
      return ReportRow.groups(rows, row -> row.position("step"))
          .filter(UnmatchedNames::areZero)
          .limit(1)
          .map(
              step ->
                  "The step %s matched nothing%s."
                      .formatted(
                          Option.quote(step.get(0).text("event")),
                          step.get(0).position("step") > 1 ? " after the step before it" : ""));
    }
    return query instanceof InsightsQuery ? metrics(query, rows) : Stream.empty();
  }

  private static Stream<String> metrics(Query<?> query, List<ReportRow> rows) {
    List<List<ReportRow>> answered = ReportRow.groups(rows, row -> row.text("event")).toList();
    List<String> asked = new QueryWords(query.toOptions()).names(InsightsGrammar.EVENTS);
    // A formula hides its metrics, and Mixpanel may leave out one that has no events.
    boolean lacksSome =
        answered.size() < asked.size() && InsightsGrammar.formulas(query.settings()).isEmpty();
    return Stream.concat(
        answered.stream()
            .filter(UnmatchedNames::areZero)
            .map(
                metric ->
                    "The metric %s matched nothing: every value is 0."
                        .formatted(Option.quote(metric.get(0).text("event")))),
        asked.stream()
            .filter(
                name ->
                    lacksSome
                        && answered.stream()
                            .noneMatch(metric -> isLabelOf(name, metric.get(0).text("event"))))
            .map(name -> "The metric %s matched nothing.".formatted(Option.quote(name))));
  }

  /** Mixpanel names a metric as in {@code Purchase [Total Events]}. */
  private static boolean isLabelOf(String name, String label) {
    return label.equals(name) || label.startsWith(name + " [");
  }

  private static boolean areZero(List<ReportRow> rows) {
    return rows.stream()
        .map(row -> row.amount("count"))
        .allMatch(count -> !count.isDrawn() || count.number() == 0);
  }
}
