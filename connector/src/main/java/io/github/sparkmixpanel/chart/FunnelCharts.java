package io.github.sparkmixpanel.chart;

import io.github.sparkmixpanel.chart.ReportChart.Bar;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.parse.FunnelGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A chart for each segment, with a bar for each step, or in a trend for each date. */
record FunnelCharts(QuerySettings settings) implements ChartMaker {
  private static final Comparator<ReportRow> BY_STEP =
      Comparator.comparingInt(row -> row.position("step"));

  @Override
  public String title(QueryWords words) {
    return "Funnel: " + String.join(" → ", words.names(FunnelGrammar.STEPS));
  }

  @Override
  public List<String> breakdowns(List<String> columns) {
    return columns.subList(isTrend() ? 1 : 0, columns.indexOf("step"));
  }

  @Override
  public Stream<ReportChart> charts(List<ReportRow> rows) {
    return ReportRow.groups(ReportRow.largestFirst(rows, ReportRow::segment), ReportRow::slice)
        .map(slice -> isTrend() ? trend(slice) : steps(slice));
  }

  private boolean isTrend() {
    return settings.get(FunnelGrammar.MODE) == FunnelQuery.Mode.TRENDS;
  }

  private ReportChart steps(List<ReportRow> rows) {
    List<Bar> bars = rows.stream().sorted(BY_STEP).map(this::step).toList();
    return new ReportChart.Bars(
        ReportRow.name(rows.get(0).sliceName(), measure().orElse("")),
        Scale.over(bars.stream().map(Bar::value)),
        bars);
  }

  /** A share is of users, and would mislead beside the bar of a property. */
  private Bar step(ReportRow row) {
    String label = row.position("step") + ". " + row.text("event");
    String share = measure().isPresent() ? "" : row.share("overall_conv_ratio").text();
    return new Bar(label, 0, row.amount("count"), share);
  }

  /** Words what {@code count} holds, if that is no count. */
  private Optional<String> measure() {
    return settings
        .find(FunnelGrammar.MATH_PROPERTY)
        .map(
            property ->
                "The %s of %s at each step"
                    .formatted(
                        Spelling.of(settings.get(FunnelGrammar.MATH)).replace('_', ' '), property));
  }

  private static ReportChart trend(List<ReportRow> rows) {
    List<Bar> bars =
        ReportRow.groups(rows, row -> row.text("date"))
            .map(steps -> conversion(Collections.max(steps, BY_STEP)))
            .sorted(Comparator.comparing(Bar::label))
            .toList();
    String title = ReportRow.name(rows.get(0).sliceName(), "Reached the last step");
    return new ReportChart.Bars(title, new Scale(0, 1), bars);
  }

  private static Bar conversion(ReportRow last) {
    return new Bar(
        last.text("date"),
        0,
        last.marked(last.share("overall_conv_ratio")),
        last.amount("count").text());
  }
}
