package io.github.sparkmixpanel.cli.chart.html;

import io.github.sparkmixpanel.cli.chart.Datum;
import io.github.sparkmixpanel.cli.chart.Excerpt;
import io.github.sparkmixpanel.cli.chart.ReportChart;
import io.github.sparkmixpanel.cli.chart.ReportChart.Line;
import io.github.sparkmixpanel.cli.chart.Scale;
import io.github.sparkmixpanel.cli.output.TextWidth;
import java.util.List;
import java.util.stream.IntStream;

/** Draws lines and their legend. A point shows its value under the pointer. */
final class SvgLines {
  private static final int WIDTH = 900;
  private static final int RIGHT = WIDTH - 64;
  private static final int TOP = 10;
  private static final int BOTTOM = 270;
  private static final int MAX_DATE_LABELS = 5;
  private static final int MAX_NAME = 50;
  private static final int MAX_BOLD_POINTS = 62;

  private final List<String> dates;
  private final Excerpt<Line> lines;
  private final List<Datum> ticks;
  private final Scale scale;
  private final int left;

  SvgLines(ReportChart.Lines chart) {
    dates = chart.dates();
    lines = Excerpt.first(PageStyle.COLORS, chart.lines());
    ticks = chart.scale().ticks();
    scale = Scale.between(ticks);
    left = Math.max(WIDTH - RIGHT, SvgText.widest(ticks.stream().map(Datum::text)) + SvgText.GAP);
  }

  Markup draw() {
    int count = lines.shown().size();
    return Markup.of(
        "<svg class='fluid' viewBox='0 0 {} {}'>\n{}{}{}</svg>\n<ul>{}</ul>\n{}",
        WIDTH,
        BOTTOM + 30,
        Markup.all(ticks.stream().map(this::tick)),
        Markup.each(dates.size(), this::dateLabel),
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
        "<path class='rule' d='M{} {}H{}'/>{}\n",
        left,
        y(tick),
        RIGHT,
        SvgText.at(left - SvgText.GAP, y(tick), "faint end", tick.text()));
  }

  private Markup dateLabel(int date) {
    int spacing = (dates.size() - 1) / MAX_DATE_LABELS + 1;
    return date % spacing == 0
        ? SvgText.at(x(date), BOTTOM + 18, "faint middle", dates.get(date))
        : Markup.NONE;
  }

  private Markup line(int series) {
    Line line = lines.shown().get(series);
    List<Integer> drawn = IntStream.range(0, dates.size()).filter(line::isDrawn).boxed().toList();
    return Markup.of(
        "<g class='s{}'><path class='line' d='{}'/>\n{}</g>\n",
        series,
        Markup.all(drawn.stream().map(date -> stroke(line, date))),
        Markup.all(drawn.stream().map(date -> point(line, date))));
  }

  /** A missing value leaves a gap. */
  private Markup stroke(Line line, int date) {
    return Markup.of(
        line.isDrawn(date - 1) ? "L{} {}" : "M{} {}", x(date), y(line.values().get(date)));
  }

  private Markup point(Line line, int date) {
    Datum value = line.values().get(date);
    return Markup.of(
        "<circle class='mark' cx='{}' cy='{}' r='{}'><title>{}, {}: {}</title></circle>\n",
        x(date),
        y(value),
        dates.size() > MAX_BOLD_POINTS ? 1.2 : 3,
        line.name(),
        dates.get(date),
        value.text());
  }

  private double x(int date) {
    return left + (double) (RIGHT - left) * date / (dates.size() - 1);
  }

  private double y(Datum value) {
    return BOTTOM - (BOTTOM - TOP) * scale.position(value.number());
  }
}
