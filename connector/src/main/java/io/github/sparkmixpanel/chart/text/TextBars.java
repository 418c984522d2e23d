package io.github.sparkmixpanel.chart.text;

import io.github.sparkmixpanel.chart.Datum;
import io.github.sparkmixpanel.chart.Excerpt;
import io.github.sparkmixpanel.chart.ReportChart;
import io.github.sparkmixpanel.chart.ReportChart.Bar;
import io.github.sparkmixpanel.chart.Scale;
import io.github.sparkmixpanel.support.text.TextWidth;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws a line for each bar: its label, the bar, its value and its remark. */
final class TextBars {
  private static final int MAX_BARS = 60;
  private static final int MAX_LENGTH = 60;
  private static final String INDENT = "  ";
  private static final String PARTS_OF_A_BLOCK = "▏▎▍▌▋▊▉█";

  private final Pen pen;
  private final int valueWidth;
  private final int remarkWidth;
  private final int labelWidth;
  private final int barWidth;

  /** Makes room for all the bars of a report. */
  TextBars(List<Bar> all, Pen pen) {
    this.pen = pen;
    valueWidth = Pen.widest(all.stream().map(bar -> bar.value().text()));
    remarkWidth = Pen.widest(all.stream().map(Bar::remark));
    int room = pen.width() - valueWidth - remarkWidth - 3 * Pen.GAP.length();
    int wanted = Pen.widest(all.stream().map(bar -> INDENT.repeat(bar.depth()) + bar.label()));
    labelWidth = Math.max(1, Math.min(wanted, room * 7 / 10));
    barWidth = Math.max(1, Math.min(MAX_LENGTH, room - labelWidth));
  }

  Stream<String> draw(ReportChart.Bars chart) {
    Excerpt<Bar> bars = Excerpt.first(MAX_BARS, chart.bars());
    return Stream.concat(
        IntStream.range(0, bars.shown().size()).mapToObj(position -> line(chart, position)),
        pen.omission(bars, "more bar"));
  }

  private String line(ReportChart.Bars chart, int position) {
    Bar bar = chart.bars().get(position);
    String branch = TextWidth.cut(branch(chart, position), labelWidth - 1);
    int room = labelWidth - branch.length();
    return String.join(
        Pen.GAP,
        pen.faint(branch) + Pen.alignLeft(Pen.fit(bar.label(), room), room),
        pen.colored(0, Pen.alignLeft(blocks(bar.value(), chart.scale()), barWidth)),
        Pen.alignRight(bar.value().text(), valueWidth),
        Pen.alignRight(bar.remark(), remarkWidth));
  }

  /** A negative bar runs left from 0, and in another texture. However small, a value shows. */
  private String blocks(Datum value, Scale scale) {
    if (!value.isDrawn() || value.number() == 0) {
      return "";
    }
    // Each side of 0 keeps at least one column for its bars.
    int zero =
        Math.min(
            (int) Math.ceil(scale.position(0) * barWidth),
            scale.high() > 0 ? barWidth - 1 : barWidth);
    double length = Math.abs(scale.position(value.number()) - scale.position(0)) * barWidth;
    if (value.number() < 0) {
      return Pen.alignRight(
          "▒".repeat(Math.max(1, (int) Math.round(Math.min(length, zero)))), zero);
    }
    int eighths = Math.max(1, (int) Math.round(8 * Math.min(length, barWidth - zero)));
    return " ".repeat(zero)
        + "█".repeat((eighths - 1) / 8)
        + PARTS_OF_A_BLOCK.charAt((eighths - 1) % 8);
  }

  /** Returns the lines that tie a bar into its tree. */
  private static String branch(ReportChart.Bars chart, int position) {
    StringBuilder branch = new StringBuilder();
    for (int node = position; chart.parentOf(node) >= 0; node = chart.parentOf(node)) {
      if (node == position) {
        branch.append(chart.isLastChild(node) ? "└ " : "├ ");
      } else {
        branch.insert(0, chart.isLastChild(node) ? INDENT : "│ ");
      }
    }
    return branch.toString();
  }
}
