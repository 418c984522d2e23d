package io.github.sparkmixpanel.chart.html;

import io.github.sparkmixpanel.chart.Datum;
import io.github.sparkmixpanel.chart.Excerpt;
import io.github.sparkmixpanel.chart.ReportChart;
import io.github.sparkmixpanel.chart.ReportChart.Bar;
import io.github.sparkmixpanel.chart.Scale;
import io.github.sparkmixpanel.support.text.TextWidth;
import java.util.List;
import java.util.function.Function;

/** Draws a row for each bar. Where there is little room, the label takes a line of its own. */
final class HtmlBars {
  private static final int MAX_BARS = 200;
  private static final int MAX_LABEL_COLUMNS = 40;
  private static final int MAX_DEPTH = 10;

  /** The widths of the labels, the values and the remarks, in characters. */
  private final Markup widths;

  /** Makes room for all the bars of a report. */
  HtmlBars(List<Bar> all) {
    widths =
        Markup.of(
            "--label: {}ch; --value: {}ch; --remark: {}ch",
            Math.min(
                MAX_LABEL_COLUMNS, widest(all, bar -> "  ".repeat(bar.depth()) + bar.label()) + 2),
            widest(all, bar -> bar.value().text()) + 1,
            widest(all, Bar::remark) + 1);
  }

  Markup draw(ReportChart.Bars chart) {
    Excerpt<Bar> bars = Excerpt.first(MAX_BARS, chart.bars());
    return Markup.of(
        "<div class='bars' style='{}'>\n{}</div>\n{}",
        widths,
        Markup.all(bars.shown().stream().map(bar -> row(bar, chart.scale()))),
        Markup.omission(bars, "more bar"));
  }

  private static Markup row(Bar bar, Scale scale) {
    return Markup.of(
        "<span class='{}' style='--depth: {}'>{}</span><span class='track'>{}</span><span class='figure'>{}</span><span class='figure faint'>{}</span>\n",
        bar.depth() == 0 ? "label" : "label branch",
        Math.min(bar.depth(), MAX_DEPTH),
        bar.label(),
        filling(bar.value(), scale),
        bar.value().text(),
        bar.remark());
  }

  private static Markup filling(Datum value, Scale scale) {
    if (!value.isDrawn() || value.number() == 0) {
      return Markup.NONE;
    }
    double zero = 100 * scale.position(0);
    double end = 100 * scale.position(value.number());
    return Markup.of(
        "<span class='bar{}{}' style='margin-left: {}%; width: {}%'></span>",
        value.number() < 0 ? " s3" : "",
        value.isUnfinished() ? " unfinished" : "",
        Math.min(zero, end),
        Math.abs(end - zero));
  }

  private static int widest(List<Bar> bars, Function<Bar, String> text) {
    return bars.stream().map(text).mapToInt(TextWidth::of).max().orElse(0);
  }
}
