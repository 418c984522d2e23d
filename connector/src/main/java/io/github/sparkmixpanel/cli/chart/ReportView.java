package io.github.sparkmixpanel.cli.chart;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.Span;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import io.github.sparkmixpanel.support.Lists;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/**
 * All that is shown of a report.
 *
 * @param dates the time that the report covers, in words
 * @param charts none if there are no rows
 * @param needsTable whether the table has figures worth reading that the charts lack
 */
public record ReportView(
    String title,
    String dates,
    List<ReportChart> charts,
    ReadableTable table,
    boolean needsTable,
    Map<String, String> options) {

  /** The result must have the columns of the query's DataFrame. */
  public static ReportView of(Query<?> query, SqlResult result) {
    ChartMaker maker = ChartMaker.of(query);
    List<String> breakdowns = maker.breakdowns(result.columns());
    boolean isCompared = query.settings().find(SharedGrammar.TIME_COMPARISON).isPresent();
    return new ReportView(
        maker.kind() + (breakdowns.isEmpty() ? "" : " by " + String.join(" / ", breakdowns)),
        dates(query.settings()),
        maker.charts(rows(result, breakdowns, isCompared)).toList(),
        ReadableTable.of(result, breakdowns),
        query instanceof FunnelQuery,
        query.toOptions());
  }

  /** Returns the bars of every chart. Laid out together, their lengths can be compared. */
  public List<ReportChart.Bar> bars() {
    return Lists.only(ReportChart.Bars.class, charts).stream()
        .flatMap(chart -> chart.bars().stream())
        .toList();
  }

  private static List<ReportRow> rows(
      SqlResult result, List<String> breakdowns, boolean isCompared) {
    List<String> columns = result.columns();
    int first = breakdowns.isEmpty() ? 0 : columns.indexOf(breakdowns.get(0));
    return Lists.map(
        result.rows(),
        row ->
            new ReportRow(
                columns,
                row,
                row.subList(first, first + breakdowns.size()),
                isCompared ? String.valueOf(row.get(columns.indexOf("period"))) : ""));
  }

  private static String dates(QuerySettings settings) {
    String end = settings.find(SharedGrammar.TO_DATE).map(LocalDate::toString).orElse("today");
    return settings
            .find(SharedGrammar.FROM_DATE)
            .map(start -> start + " to " + end)
            .orElseGet(() -> last(settings.get(SharedGrammar.LAST)))
        + (settings.get(SharedGrammar.UNIT) == Unit.HOUR ? ", hours in UTC" : "");
  }

  private static String last(Span span) {
    String unit = Spelling.of(span.unit());
    return span.count() == 1 ? "Last " + unit : "Last " + span.count() + " " + unit + "s";
  }
}
