package io.github.sparkmixpanel.chart.html;

import io.github.sparkmixpanel.chart.Datum;
import io.github.sparkmixpanel.chart.ReportChart;
import io.github.sparkmixpanel.chart.ReportChart.GridRow;
import io.github.sparkmixpanel.support.text.TextWidth;
import java.util.stream.Stream;

/** Draws every cohort and bucket, at a size that can be read: a wide grid scrolls, and says so. */
record HtmlGrid(ReportChart.Grid chart) {
  /** Generous, as the reader's font is unknown. */
  private static final int PIXELS_PER_CHARACTER = 9;

  private static final int PADDING = 10;
  private static final int COHORT_WIDTH = 104;

  Markup draw() {
    int sizeWidth =
        widthOf(
            Stream.concat(Stream.of("size"), chart.rows().stream().map(row -> row.size().text())));
    int cellWidth =
        widthOf(Stream.concat(Stream.of("100%"), chart.cells().stream().map(Datum::text)));
    int width = COHORT_WIDTH + sizeWidth + cellWidth * chart.buckets();
    return Markup.of(
        """
        <style>@container (max-width: {}px) { .mp-report .hint-{} { display: inline } }</style>
        <p class='faint'>{}s since the first event<span class='hint hint-{}'>. Scroll sideways for more →</span></p>
        <div class='scrolls'><table class='grid' style='width: {}px'>
        <tr><th style='width: {}px'>cohort</th><th style='width: {}px'>size</th>{}</tr>
        {}{}</table></div>
        """,
        width - 1,
        width,
        Character.toUpperCase(chart.unit().charAt(0)) + chart.unit().substring(1),
        width,
        width,
        COHORT_WIDTH,
        sizeWidth,
        Markup.each(chart.buckets(), bucket -> Markup.of("<th>{}</th>", bucket)),
        Markup.all(chart.average().stream().map(row -> row(row, "average"))),
        Markup.all(chart.rows().stream().map(row -> row(row, "cohort"))));
  }

  private Markup row(GridRow row, String kind) {
    return Markup.of(
        "<tr class='{}'><th>{}</th><td class='faint'>{}</td>{}</tr>\n",
        kind,
        row.cohort(),
        row.size().text(),
        Markup.all(row.cells().stream().map(this::cell)));
  }

  private Markup cell(Datum cell) {
    return Markup.of(
        "<td class='{}' style='--shade: {}'>{}</td>",
        cell.isUnfinished() ? "faint unfinished" : "shade",
        chart.shadeOf(cell),
        cell.text());
  }

  private static int widthOf(Stream<String> texts) {
    return PADDING + PIXELS_PER_CHARACTER * texts.mapToInt(TextWidth::of).max().orElse(0);
  }
}
