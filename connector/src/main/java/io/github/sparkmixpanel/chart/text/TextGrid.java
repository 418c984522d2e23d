package io.github.sparkmixpanel.chart.text;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.chart.Datum;
import io.github.sparkmixpanel.chart.Excerpt;
import io.github.sparkmixpanel.chart.ReportChart;
import io.github.sparkmixpanel.chart.ReportChart.GridRow;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws a line for each cohort, with a shade before each of its figures. */
final class TextGrid {
  private static final int MAX_COHORTS = 31;
  private static final String SHADES = " ░▒▓█";
  private static final String SIZE = "size";

  private final ReportChart.Grid chart;
  private final Pen pen;
  private final Excerpt<GridRow> cohorts;
  private final Excerpt<String> buckets;
  private final int cohortWidth;
  private final int sizeWidth;
  private final int figureWidth;

  TextGrid(ReportChart.Grid chart, Pen pen) {
    this.chart = chart;
    this.pen = pen;
    cohorts = Excerpt.first(MAX_COHORTS, chart.rows());
    cohortWidth = Pen.widest(chart.rows().stream().map(GridRow::cohort));
    sizeWidth =
        Math.max(SIZE.length(), Pen.widest(chart.rows().stream().map(row -> row.size().text())));
    List<String> all = IntStream.range(0, chart.buckets()).mapToObj(Integer::toString).toList();
    figureWidth = Pen.widest(Stream.concat(all.stream(), chart.cells().stream().map(Datum::text)));
    int room = pen.width() - start("", "").length();
    buckets = Excerpt.first(Math.max(0, room) / cell(" ", "").length(), all);
  }

  Stream<String> draw() {
    String numbers = buckets.shown().stream().map(number -> cell(" ", number)).collect(joining());
    return Stream.of(
            Stream.of(
                pen.faint(start("", "") + Pen.GAP + chart.unit()),
                pen.faint(start("cohort", SIZE) + numbers)),
            Stream.concat(cohorts.shown().stream(), chart.average().stream()).map(this::line),
            pen.omission(buckets, "more " + chart.unit()),
            pen.omission(cohorts, "more cohort"))
        .flatMap(lines -> lines);
  }

  private String line(GridRow row) {
    return start(row.cohort(), row.size().text())
        + row.cells().stream()
            .limit(buckets.shown().size())
            .map(datum -> cell(shade(datum), datum.text()))
            .collect(joining());
  }

  private String start(String cohort, String size) {
    return Pen.alignLeft(cohort, cohortWidth) + Pen.GAP + Pen.alignRight(size, sizeWidth);
  }

  private String cell(String shade, String figure) {
    return Pen.GAP + pen.colored(0, shade) + Pen.alignRight(figure, figureWidth);
  }

  private String shade(Datum datum) {
    double shade = chart.shadeOf(datum);
    int level = shade == 0 ? 0 : Math.max(1, (int) Math.round(shade * (SHADES.length() - 1)));
    return SHADES.substring(level, level + 1);
  }
}
