package io.github.sparkmixpanel.cli.chart.html;

import io.github.sparkmixpanel.cli.output.ControlCharacters;
import io.github.sparkmixpanel.cli.output.TextWidth;
import java.util.stream.Stream;

/** Places text in a drawing. The reader's font is unknown, so widths are generous guesses. */
final class SvgText {
  static final int GAP = 12;

  private static final int PIXELS_PER_COLUMN = 8;

  private SvgText() {}

  static int widest(Stream<String> texts) {
    return PIXELS_PER_COLUMN
        * texts.map(ControlCharacters::of).mapToInt(TextWidth::of).max().orElse(0);
  }

  /** Centres the text on {@code y}. */
  static Markup at(double x, double y, String classes, String text) {
    return Markup.of("<text class='{}' x='{}' y='{}' dy='.35em'>{}</text>", classes, x, y, text);
  }

  /** Shortens a name to fit a box, which also clips it in case the guess was wrong. */
  static Markup within(int x, int y, int width, int height, String name) {
    String shown = TextWidth.cutMiddle(ControlCharacters.of(name), width / PIXELS_PER_COLUMN);
    return Markup.of(
        "<svg x='{}' y='{}' width='{}' height='{}'>{}</svg>",
        x,
        y,
        width + GAP / 2,
        height,
        at(0, height / 2.0, "label", shown));
  }
}
