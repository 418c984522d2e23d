package io.github.sparkmixpanel.cli.chart.html;

import io.github.sparkmixpanel.cli.chart.Excerpt;
import io.github.sparkmixpanel.cli.chart.ReadableTable;
import io.github.sparkmixpanel.cli.chart.ReportChart;
import io.github.sparkmixpanel.cli.chart.ReportView;
import io.github.sparkmixpanel.cli.output.TextTable.Figure;
import io.github.sparkmixpanel.cli.output.TextWidth;
import java.util.List;
import java.util.Map;

/** Writes a report as one page, which has no script and loads nothing. */
public final class HtmlReport {
  private static final int MAX_CHARTS = 60;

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
      <body>
      <h1>{}</h1>
      <p class='faint'>{}</p>
      {}{}<section><h2>Query</h2><dl>
      {}</dl></section>
      {}</body>
      </html>
      """;

  private HtmlReport() {}

  public static String of(ReportView report) {
    Excerpt<ReportChart> charts = Excerpt.first(MAX_CHARTS, report.charts());
    SvgBars bars = new SvgBars(report.bars());
    return Markup.of(
            PAGE,
            report.title(),
            PageStyle.CSS,
            report.title(),
            report.dates(),
            charts.shown().isEmpty()
                ? Markup.of("<section>No rows.</section>\n")
                : Markup.all(charts.shown().stream().map(chart -> section(chart, bars))),
            Markup.omission(charts, "more chart"),
            Markup.all(report.options().entrySet().stream().map(HtmlReport::option)),
            charts.shown().isEmpty() ? Markup.NONE : table(report.table()))
        .toString();
  }

  private static Markup section(ReportChart chart, SvgBars bars) {
    return Markup.of(
        "<section>{}\n{}</section>\n",
        chart.title().isEmpty() ? Markup.NONE : Markup.of("<h2>{}</h2>", chart.title()),
        draw(chart, bars));
  }

  private static Markup draw(ReportChart chart, SvgBars svgBars) {
    if (chart instanceof ReportChart.Lines lines) {
      return new SvgLines(lines).draw();
    } else if (chart instanceof ReportChart.Bars bars) {
      return svgBars.draw(bars);
    }
    return new SvgGrid((ReportChart.Grid) chart).draw();
  }

  private static Markup option(Map.Entry<String, String> option) {
    return Markup.of("<dt>{}</dt><dd>{}</dd>\n", option.getKey(), option.getValue());
  }

  private static Markup table(ReadableTable table) {
    return Markup.of(
        "<section><h2>Table</h2><table>\n<tr>{}</tr>\n{}</table></section>\n",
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
