package io.github.sparkmixpanel.chart.text;

import io.github.sparkmixpanel.chart.Datum;
import io.github.sparkmixpanel.chart.Excerpt;
import io.github.sparkmixpanel.chart.ReportChart;
import io.github.sparkmixpanel.chart.ReportChart.Line;
import io.github.sparkmixpanel.chart.Scale;
import io.github.sparkmixpanel.chart.text.DotCanvas.Dot;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.text.TextTable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws lines that markers tell apart, their legend, and a table with a column for each. */
final class TextLines {
  private static final List<String> MARKERS = List.of("●", "■", "▲", "◆", "○");
  private static final int MAX_DATES = 31;
  private static final int MAX_WIDTH = 120;
  private static final int USUAL_HEIGHT = 12;
  private static final int COLUMNS_PER_MARKER = 8;

  private final List<String> dates;
  private final Pen pen;
  private final Excerpt<Line> lines;
  private final List<Datum> ticks;
  private final Scale scale;
  private final int rowsPerTick;
  private final int lastRow;
  private final int tickWidth;
  private final int columns;

  TextLines(ReportChart.Lines chart, Pen pen) {
    this.pen = pen;
    dates = chart.dates();
    lines = Excerpt.first(MARKERS.size(), chart.lines());
    ticks = chart.scale().ticks();
    scale = Scale.between(ticks);
    rowsPerTick = USUAL_HEIGHT / (ticks.size() - 1);
    lastRow = rowsPerTick * (ticks.size() - 1);
    tickWidth = Pen.widest(ticks.stream().map(Datum::text));
    columns = Math.min(MAX_WIDTH, pen.width()) - tickWidth - " ┤".length();
  }

  Stream<String> draw() {
    return Stream.of(plot(), dateAxis(), legend(), Stream.of(""), table()).flatMap(part -> part);
  }

  private Stream<String> plot() {
    DotCanvas canvas = new DotCanvas(columns, lastRow + 1);
    for (int series = lines.shown().size() - 1; series >= 0; series--) {
      trace(series, canvas); // The largest comes last, to lie on top.
    }
    return IntStream.rangeClosed(0, lastRow)
        .mapToObj(row -> pen.faint(valueAxis(lastRow - row)) + canvas.row(row, pen));
  }

  /** Every value is drawn, even where several share a column. A missing one leaves a gap. */
  private void trace(int series, DotCanvas canvas) {
    Line line = lines.shown().get(series);
    int spacing = Math.max(1, dates.size() * COLUMNS_PER_MARKER / columns);
    // Each line starts its markers elsewhere, so that lines which coincide hide fewer.
    int nextMarker = series * spacing / lines.shown().size();
    for (int i = 0; i < dates.size(); i++) {
      if (!line.isDrawn(i)) {
        continue;
      }
      Dot dot = dot(i, line);
      if (line.values().get(i).isUnfinished()) {
        canvas.mark(dot, pen.colored(series, "*")); // A line to it would look like a collapse.
        continue;
      }
      canvas.join(line.isDrawn(i - 1) ? dot(i - 1, line) : dot, dot, series);
      boolean isAlone = !line.isDrawn(i - 1) && !line.isDrawn(i + 1);
      if (isAlone || (i >= nextMarker && lines.shown().size() > 1)) {
        canvas.mark(dot, pen.colored(series, MARKERS.get(series)));
        nextMarker = i + spacing;
      }
    }
  }

  private Dot dot(int date, Line line) {
    double across = (double) date / (dates.size() - 1);
    double down = 1 - scale.position(line.values().get(date).number());
    return new Dot(
        (int) Math.round(across * (columns * DotCanvas.DOTS_ACROSS - 1)),
        (int) Math.round((down * lastRow + 0.5) * DotCanvas.DOTS_DOWN));
  }

  private String valueAxis(int height) {
    return height % rowsPerTick == 0
        ? Pen.alignRight(ticks.get(height / rowsPerTick).text(), tickWidth) + " ┤"
        : " ".repeat(tickWidth) + " │";
  }

  private Stream<String> dateAxis() {
    String first = dates.get(0);
    String last = dates.get(dates.size() - 1);
    String ends = first + Pen.alignRight(Pen.GAP + last, columns - first.length());
    String rule = " ".repeat(tickWidth) + " └" + "─".repeat(columns);
    return Stream.of(rule, Pen.alignRight(ends, rule.length())).map(pen::faint);
  }

  private Stream<String> legend() {
    return Stream.concat(
        series().map(i -> pen.colored(i, key(i)) + Pen.fit(name(i), pen.width() - key(i).length())),
        pen.omission(lines, "more line"));
  }

  private Stream<String> table() {
    Excerpt<Integer> shown =
        Excerpt.last(MAX_DATES, IntStream.range(0, dates.size()).boxed().toList());
    List<String> headings =
        Lists.plus(List.of("date"), series().map(i -> key(i) + name(i)).toList());
    return Stream.concat(
        new TextTable(headings, Lists.map(shown.shown(), this::row)).within(pen.width()),
        pen.omission(shown, "earlier row"));
  }

  private List<Object> row(int date) {
    return Lists.plus(
        List.of(dates.get(date)),
        Lists.map(lines.shown(), line -> new TextTable.Figure(line.values().get(date).text())));
  }

  private Stream<Integer> series() {
    return IntStream.range(0, lines.shown().size()).boxed();
  }

  /** A single line needs no marker. */
  private String key(int series) {
    return lines.shown().size() == 1 ? "" : MARKERS.get(series) + " ";
  }

  private String name(int series) {
    return lines.shown().get(series).name();
  }
}
