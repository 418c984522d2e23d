package io.github.sparkmixpanel.chart.html;

import io.github.sparkmixpanel.chart.Datum;
import io.github.sparkmixpanel.chart.Excerpt;
import io.github.sparkmixpanel.chart.ReadableTable;
import io.github.sparkmixpanel.chart.ReportChart;
import io.github.sparkmixpanel.chart.ReportView;
import io.github.sparkmixpanel.support.text.TextTable.Figure;
import io.github.sparkmixpanel.support.text.TextWidth;
import java.util.List;

/** Writes a report as HTML that has no script and loads nothing. */
public final class HtmlReport {
  private static final int MAX_CHARTS = 60;
  private static final int MAX_ROWS_IN_NOTEBOOK = 200;

  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang='en'>
      <head>
      <meta charset='utf-8'>
      <meta http-equiv='Content-Security-Policy' content="default-src 'none'; style-src 'unsafe-inline'">
      <meta name='viewport' content='width=device-width, initial-scale=1'>
      <title>{}</title>
      <style>
      {}</style>
      </head>
      <body class='mp-report'>
      {}{}</body>
      </html>
      """;

  /** The other two classes keep a notebook from taking names with a $ for formulas. */
  private static final String CELL =
      """
      <div class='mp-report tex2jax_ignore mathjax_ignore'><style>
      {}</style>
      {}<section><details><summary>Table</summary>{}{}</details></section></div>
      """;

  private HtmlReport() {}

  public static String page(ReportView report) {
    Markup table = Markup.of("<section><h2>Table</h2>{}</section>\n", table(report.table()));
    return Markup.of(
            PAGE,
            report.title(),
            PageStyle.CSS,
            body(report),
            report.charts().isEmpty() ? Markup.NONE : table)
        .toString();
  }

  /** Returns the output of a notebook's cell. */
  public static String cell(ReportView report) {
    Excerpt<List<Object>> rows = Excerpt.first(MAX_ROWS_IN_NOTEBOOK, report.table().rows());
    return Markup.of(
            CELL,
            PageStyle.CSS,
            body(report),
            table(new ReadableTable(report.table().headings(), rows.shown())),
            rows.omission("more row")
                .map(what -> Markup.of("<p class='faint'>{}: df has all.</p>", what))
                .orElse(Markup.NONE))
        .toString();
  }

  private static Markup body(ReportView report) {
    Excerpt<ReportChart> charts = Excerpt.first(MAX_CHARTS, report.charts());
    HtmlBars bars = new HtmlBars(report.bars());
    return Markup.of(
        """
        <h1>{}</h1>
        <p>{}</p>
        <p class='faint'>{}</p>
        {}{}{}{}<section><h2>Query</h2><dl>
        {}</dl></section>
        """,
        report.title(),
        report.dates(),
        report.origin().sentence(),
        Markup.all(
            report.origin().warnings().stream()
                .map(warning -> Markup.of("<p class='warning'>Warning: {}</p>\n", warning))),
        charts.shown().isEmpty()
            ? Markup.of("<section>No rows.</section>\n")
            : Markup.all(charts.shown().stream().map(chart -> section(chart, bars))),
        report.hasUnfinished()
            ? Markup.of("<p class='faint'>What is dotted, striped or marked {}.</p>\n", Datum.NOTE)
            : Markup.NONE,
        Markup.omission(charts, "more chart"),
        Markup.all(
            report.query().entrySet().stream()
                .map(
                    part ->
                        Markup.of("<dt>{}</dt><dd>{}</dd>\n", part.getKey(), part.getValue()))));
  }

  private static Markup section(ReportChart chart, HtmlBars bars) {
    return Markup.of(
        "<section>{}\n{}</section>\n",
        chart.title().isEmpty() ? Markup.NONE : Markup.of("<h2>{}</h2>", chart.title()),
        draw(chart, bars));
  }

  private static Markup draw(ReportChart chart, HtmlBars htmlBars) {
    if (chart instanceof ReportChart.Lines lines) {
      return new SvgLines(lines).draw();
    } else if (chart instanceof ReportChart.Bars bars) {
      return htmlBars.draw(bars);
    }
    return new HtmlGrid((ReportChart.Grid) chart).draw();
  }

  private static Markup table(ReadableTable table) {
    return Markup.of(
        "<div class='scrolls'><table class='rows'>\n<tr>{}</tr>\n{}</table></div>\n",
        Markup.each(table.headings().size(), column -> heading(table, column)),
        Markup.all(table.rows().stream().map(HtmlReport::row)));
  }

  private static Markup heading(ReadableTable table, int column) {
    boolean hasFigures = table.rows().stream().anyMatch(row -> row.get(column) instanceof Figure);
    return Markup.of(
        hasFigures ? "<th class='figure'>{}</th>" : "<th>{}</th>", table.headings().get(column));
  }

  private static Markup row(List<Object> cells) {
    return Markup.of("<tr>{}</tr>\n", Markup.all(cells.stream().map(HtmlReport::cell)));
  }

  private static Markup cell(Object cell) {
    if (cell instanceof Figure figure) {
      return Markup.of("<td class='figure'>{}</td>", figure.text());
    }
    // A browser would break a date at its hyphens before it breaks a long name.
    boolean isLong = TextWidth.of(cell.toString()) > 20;
    return Markup.of(isLong ? "<td class='long'>{}</td>" : "<td>{}</td>", cell);
  }
}
