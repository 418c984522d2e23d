package io.github.sparkmixpanel.cli.chart.html;

import io.github.sparkmixpanel.cli.chart.Datum;
import io.github.sparkmixpanel.cli.chart.Excerpt;
import io.github.sparkmixpanel.cli.chart.ReportChart;
import io.github.sparkmixpanel.cli.chart.ReportChart.Bar;
import io.github.sparkmixpanel.cli.chart.Scale;
import java.util.List;
import java.util.stream.Stream;

/** Draws a row for each bar. A shortened label shows whole under the pointer. */
final class SvgBars {
  private static final int MAX_BARS = 200;
  private static final int WIDTH = 900;
  private static final int ROW = 28;
  private static final int INDENT = 18;
  private static final int MAX_LABEL_WIDTH = 400;

  private final int labelEnd;
  private final int barEnd;
  private final int valueEnd;

  /** Makes room for all the bars of a report. */
  SvgBars(List<Bar> all) {
    int wanted =
        all.stream()
            .mapToInt(bar -> indent(bar) + SvgText.widest(Stream.of(bar.label())))
            .max()
            .orElse(0);
    labelEnd = Math.min(wanted, MAX_LABEL_WIDTH);
    valueEnd = WIDTH - SvgText.widest(all.stream().map(Bar::remark)) - 2 * SvgText.GAP;
    int valueWidth = SvgText.widest(all.stream().map(bar -> bar.value().text()));
    barEnd = valueEnd - valueWidth - SvgText.GAP;
  }

  Markup draw(ReportChart.Bars chart) {
    Excerpt<Bar> bars = Excerpt.first(MAX_BARS, chart.bars());
    return Markup.of(
        "<svg class='fluid' viewBox='0 0 {} {}'>\n{}</svg>\n{}",
        WIDTH,
        ROW * bars.shown().size(),
        Markup.each(bars.shown().size(), position -> row(chart, position)),
        Markup.omission(bars, "more bar"));
  }

  private Markup row(ReportChart.Bars chart, int position) {
    Bar bar = chart.bars().get(position);
    int top = position * ROW;
    return Markup.of(
        "<g><title>{}: {}</title>{}{}{}{}{}</g>\n",
        bar.label(),
        bar.value().text(),
        branch(chart, position),
        SvgText.within(indent(bar), top, labelEnd - indent(bar), ROW, bar.label()),
        rectangle(bar.value(), chart.scale(), top),
        SvgText.at(valueEnd, top + ROW / 2.0, "end", bar.value().text()),
        SvgText.at(WIDTH, top + ROW / 2.0, "faint end", bar.remark()));
  }

  /** Ties a bar to the one that it hangs from. */
  private static Markup branch(ReportChart.Bars chart, int position) {
    int parent = chart.parentOf(position);
    if (parent < 0) {
      return Markup.NONE;
    }
    return Markup.of(
        "<path class='branch' d='M{} {}V{}h9'/>",
        indent(chart.bars().get(parent)) + 4.5,
        (parent + 1) * ROW - 3,
        position * ROW + ROW / 2);
  }

  /** However small, a value shows. */
  private Markup rectangle(Datum value, Scale scale, int top) {
    if (!value.isDrawn() || value.number() == 0) {
      return Markup.NONE;
    }
    double zero = x(scale.position(0));
    double end = x(scale.position(value.number()));
    return Markup.of(
        "<rect class='{}' x='{}' y='{}' width='{}' height='{}' rx='3'/>",
        value.number() < 0 ? "mark s3" : "mark",
        Math.min(zero, end),
        top + 4,
        Math.max(1, Math.abs(end - zero)),
        ROW - 8);
  }

  private double x(double position) {
    int start = labelEnd + SvgText.GAP;
    return start + (barEnd - start) * position;
  }

  private static int indent(Bar bar) {
    return Math.min(bar.depth() * INDENT, MAX_LABEL_WIDTH * 2 / 3);
  }
}
