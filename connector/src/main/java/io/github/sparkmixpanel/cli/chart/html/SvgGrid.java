package io.github.sparkmixpanel.cli.chart.html;

import io.github.sparkmixpanel.cli.chart.Datum;
import io.github.sparkmixpanel.cli.chart.ReportChart;
import io.github.sparkmixpanel.cli.chart.ReportChart.GridRow;

/** Draws every cohort and bucket, at a size that can be read: a wide grid scrolls. */
final class SvgGrid {
  private static final int ROW = 28;
  private static final int HEADINGS = 46;
  private static final int MIN_CELL_WIDTH = 48;

  private final ReportChart.Grid chart;
  private final int sizeEnd;
  private final int cellWidth;

  SvgGrid(ReportChart.Grid chart) {
    this.chart = chart;
    sizeEnd =
        SvgText.widest(chart.rows().stream().map(GridRow::cohort))
            + 2 * SvgText.GAP
            + SvgText.widest(chart.rows().stream().map(row -> row.size().text()));
    int figureWidth = SvgText.widest(chart.cells().stream().map(Datum::text));
    cellWidth = Math.max(MIN_CELL_WIDTH, figureWidth + SvgText.GAP);
  }

  Markup draw() {
    return Markup.of(
        "<svg width='{}' height='{}'>\n{}{}{}\n{}</svg>\n",
        x(chart.buckets()),
        HEADINGS + ROW * chart.rows().size(),
        text(0, 0, "faint middle", chart.unit()),
        start(HEADINGS - ROW, "cohort", "size"),
        Markup.each(chart.buckets(), this::heading),
        Markup.each(chart.rows().size(), i -> row(chart.rows().get(i), HEADINGS + ROW * i)));
  }

  private Markup row(GridRow row, int top) {
    return Markup.of(
        "{}{}\n",
        start(top, row.cohort(), row.size().text()),
        Markup.each(row.cells().size(), bucket -> cell(row.cells().get(bucket), bucket, top)));
  }

  private Markup start(int top, String cohort, String size) {
    return Markup.of(
        "{}{}",
        SvgText.at(0, top + ROW / 2.0, "faint", cohort),
        SvgText.at(sizeEnd, top + ROW / 2.0, "faint end", size));
  }

  private Markup cell(Datum cell, int bucket, int top) {
    return Markup.of(
        "<rect class='shade' x='{}' y='{}' width='{}' height='{}' rx='3' opacity='{}'/>{}",
        x(bucket) + 1,
        top + 1,
        cellWidth - 2,
        ROW - 2,
        chart.shadeOf(cell),
        text(bucket, top, "middle", cell.text()));
  }

  private Markup text(int bucket, int top, String classes, String text) {
    return SvgText.at(x(bucket) + cellWidth / 2.0, top + ROW / 2.0, classes, text);
  }

  private Markup heading(int bucket) {
    return text(bucket, HEADINGS - ROW, "faint middle", Integer.toString(bucket));
  }

  private int x(int bucket) {
    return sizeEnd + SvgText.GAP + bucket * cellWidth;
  }
}
