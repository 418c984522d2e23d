package io.github.sparkmixpanel.chart;

import io.github.sparkmixpanel.chart.ReportChart.Bar;
import io.github.sparkmixpanel.chart.ReportChart.Line;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.parse.InsightsGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.support.Lists;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Lines for values over time, and bars for totals. Metrics share a chart unless they are broken
 * down. The two periods of a comparison have their own dates, so each gets a chart, on one scale.
 */
record InsightsCharts(QuerySettings settings) implements ChartMaker {
  @Override
  public String title(QueryWords words) {
    return String.join(", ", words.names(InsightsGrammar.EVENTS));
  }

  @Override
  public List<String> breakdowns(List<String> columns) {
    return columns.subList(columns.indexOf("event") + 1, columns.indexOf("count"));
  }

  @Override
  public Stream<ReportChart> charts(List<ReportRow> rows) {
    return ReportRow.groups(rows, InsightsCharts::heading)
        .flatMap(metric -> ReportRow.groups(metric, this::isTotal))
        .map(group -> ReportRow.largestFirst(group, InsightsCharts::series))
        .flatMap(group -> isTotal(group.get(0)) ? totals(group) : overTime(group));
  }

  /** Table mode has both: its totals are the rows without a date. */
  private boolean isTotal(ReportRow row) {
    return settings.get(InsightsGrammar.MODE) == InsightsQuery.Mode.TOTAL || !row.has("date");
  }

  private static Stream<ReportChart> totals(List<ReportRow> rows) {
    List<Bar> bars = Lists.map(rows, row -> bar(ReportRow.name(label(row), row.period()), row));
    return Stream.of(new ReportChart.Bars(heading(rows.get(0)), scale(rows), bars));
  }

  private static Stream<ReportChart> overTime(List<ReportRow> rows) {
    Scale scale = scale(rows);
    return ReportRow.groups(rows, ReportRow::period).map(period -> overTime(period, scale));
  }

  private static ReportChart overTime(List<ReportRow> rows, Scale scale) {
    String title = ReportRow.name(heading(rows.get(0)), rows.get(0).period());
    List<String> dates = rows.stream().map(row -> row.text("date")).distinct().sorted().toList();
    if (dates.size() == 1) {
      List<Bar> bars = Lists.map(rows, row -> bar(label(row), row));
      return new ReportChart.Bars(ReportRow.name(title, dates.get(0)), scale, bars);
    }
    Stream<Line> lines =
        ReportRow.groups(rows, InsightsCharts::series).map(each -> line(each, dates));
    return new ReportChart.Lines(title, scale, dates, lines.toList());
  }

  private static Line line(List<ReportRow> rows, List<String> dates) {
    Map<String, Datum> byDate = new HashMap<>();
    rows.forEach(row -> byDate.put(row.text("date"), row.marked(row.amount("count"))));
    return new Line(
        label(rows.get(0)), Lists.map(dates, date -> byDate.getOrDefault(date, Datum.MISSING)));
  }

  private static Bar bar(String label, ReportRow row) {
    return new Bar(label, 0, row.marked(row.amount("count")), "");
  }

  private static Scale scale(List<ReportRow> rows) {
    return Scale.over(rows.stream().map(row -> row.amount("count")));
  }

  private static Object series(ReportRow row) {
    return List.of(row.text("event"), row.segment());
  }

  private static String heading(ReportRow row) {
    return row.segment().isEmpty() ? "" : row.text("event");
  }

  private static String label(ReportRow row) {
    return row.segment().isEmpty() ? row.text("event") : row.segmentName();
  }
}
