package io.github.sparkmixpanel.chart.text;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.chart.Datum;
import io.github.sparkmixpanel.chart.Excerpt;
import io.github.sparkmixpanel.chart.ReadableTable;
import io.github.sparkmixpanel.chart.ReportChart;
import io.github.sparkmixpanel.chart.ReportView;
import io.github.sparkmixpanel.support.text.TextTable;
import io.github.sparkmixpanel.support.text.TextWidth;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Draws a report with characters. */
public final class TextReport {
  private static final int MAX_CHARTS = 12;
  private static final int MAX_ROWS = 30;

  private TextReport() {}

  /** The last text follows each note on what is left out, and says where to find it. */
  public static String of(ReportView report, int width, boolean hasColor, String whereAllIs) {
    Pen pen = new Pen(width, hasColor, whereAllIs);
    Excerpt<ReportChart> charts = Excerpt.first(MAX_CHARTS, report.charts());
    TextBars bars = new TextBars(report.bars(), pen);
    List<String> lines = new ArrayList<>();
    lines.add(pen.heading(report.title()));
    lines.add(pen.faint(TextWidth.cut(report.dates(), width)));
    report
        .qualifiers()
        .forEach((heading, words) -> lines.add(pen.faint(Pen.fit(heading + ": " + words, width))));
    for (ReportChart chart : charts.shown()) {
      lines.add("");
      if (!chart.title().isEmpty()) {
        lines.add(pen.heading(chart.title()));
      }
      draw(chart, bars, pen).forEach(lines::add);
    }
    pen.omission(charts, "more chart").forEach(note -> lines.addAll(List.of("", note)));
    if (report.hasUnfinished()) {
      lines.addAll(List.of("", pen.faint(Datum.NOTE)));
    }
    if (report.charts().isEmpty()) {
      lines.addAll(List.of("", "No rows."));
    } else if (report.needsTable()) {
      lines.add("");
      table(report.table(), pen).forEach(lines::add);
    }
    return lines.stream().map(String::stripTrailing).collect(joining("\n", "", "\n"));
  }

  private static Stream<String> draw(ReportChart chart, TextBars textBars, Pen pen) {
    if (chart instanceof ReportChart.Lines lines) {
      return new TextLines(lines, pen).draw();
    } else if (chart instanceof ReportChart.Bars bars) {
      return textBars.draw(bars);
    }
    return new TextGrid((ReportChart.Grid) chart, pen).draw();
  }

  private static Stream<String> table(ReadableTable table, Pen pen) {
    Excerpt<List<Object>> rows = Excerpt.first(MAX_ROWS, table.rows());
    return Stream.concat(
        new TextTable(table.headings(), rows.shown()).within(pen.width()),
        pen.omission(rows, "more row"));
  }
}
