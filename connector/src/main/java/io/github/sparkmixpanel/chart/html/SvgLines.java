package io.github.sparkmixpanel.chart.html;

import io.github.sparkmixpanel.chart.Datum;
import io.github.sparkmixpanel.chart.Excerpt;
import io.github.sparkmixpanel.chart.ReportChart;
import io.github.sparkmixpanel.chart.ReportChart.Line;
import io.github.sparkmixpanel.chart.Scale;
import io.github.sparkmixpanel.support.text.TextWidth;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws lines and their legend. Places are percentages, so the chart fits any width while its text
 * keeps its size. A point shows its value under the pointer.
 */
final class SvgLines {
  private static final int MAX_NAME = 50;
  private static final int MAX_BOLD_POINTS = 62;

  private final List<String> dates;
  private final Excerpt<Line> lines;
  private final List<Datum> ticks;
  private final Scale scale;

  SvgLines(ReportChart.Lines chart) {
    dates = chart.dates();
    lines = Excerpt.first(PageStyle.COLORS, chart.lines());
    ticks = chart.scale().ticks();
    scale = Scale.between(ticks);
  }

  Markup draw() {
    int count = lines.shown().size();
    return Markup.of(
        "<div class='plot' style='--ticks: {}ch'><svg>\n{}{}{}</svg></div>\n<ul>{}</ul>\n{}",
        ticks.stream().mapToInt(tick -> tick.text().length()).max().orElse(0) + 2,
        Markup.all(ticks.stream().map(this::tick)),
        dateLabels(),
        Markup.each(count, i -> line(count - 1 - i)), // The largest comes last, to lie on top.
        Markup.each(count, this::legend),
        Markup.omission(lines, "more line"));
  }

  private Markup legend(int series) {
    String name = lines.shown().get(series).name();
    return Markup.of(
        "<li class='s{}' title='{}'>{}</li>", series, name, TextWidth.cutMiddle(name, MAX_NAME));
  }

  private Markup tick(Datum tick) {
    return Markup.of(
        "<line class='rule' x2='100%' y1='{}%' y2='{}%'/><text class='end' x='-8' y='{}%' dy='.35em'>{}</text>\n",
        y(tick), y(tick), y(tick), tick.text());
  }

  /** A narrow chart shows only its ends. */
  private Markup dateLabels() {
    int last = dates.size() - 1;
    Stream<Markup> inner =
        IntStream.rangeClosed(1, 3)
            .map(quarter -> Math.round(last * quarter / 4f))
            .filter(date -> date > 0 && date < last)
            .distinct()
            .mapToObj(date -> dateLabel(date, "middle inner"));
    return Markup.all(
        Stream.concat(inner, Stream.of(dateLabel(0, "start"), dateLabel(last, "end"))));
  }

  private Markup dateLabel(int date, String classes) {
    return Markup.of(
        "<text class='{}' x='{}%' y='100%' dy='22'>{}</text>\n", classes, x(date), dates.get(date));
  }

  private Markup line(int series) {
    Line line = lines.shown().get(series);
    return Markup.of(
        "<g class='s{}'>{}\n{}</g>\n",
        series,
        Markup.each(
            dates.size(),
            date ->
                line.isDrawn(date - 1) && line.isDrawn(date) ? stroke(line, date) : Markup.NONE),
        Markup.each(dates.size(), date -> line.isDrawn(date) ? point(line, date) : Markup.NONE));
  }

  private Markup stroke(Line line, int date) {
    Datum value = line.values().get(date);
    return Markup.of(
        "<line class='{}' x1='{}%' y1='{}%' x2='{}%' y2='{}%'/>",
        value.isUnfinished() ? "line dotted" : "line",
        x(date - 1),
        y(line.values().get(date - 1)),
        x(date),
        y(value));
  }

  private Markup point(Line line, int date) {
    Datum value = line.values().get(date);
    return Markup.of(
        "<circle class='{}' cx='{}%' cy='{}%' r='{}'><title>{}, {}: {}</title></circle>\n",
        value.isUnfinished() ? "hollow" : "mark",
        x(date),
        y(value),
        dates.size() > MAX_BOLD_POINTS && !value.isUnfinished() ? 1.2 : 3,
        line.name(),
        dates.get(date),
        value.text());
  }

  private double x(int date) {
    return 100.0 * date / (dates.size() - 1);
  }

  private double y(Datum value) {
    return 100 * (1 - scale.position(value.number()));
  }
}
