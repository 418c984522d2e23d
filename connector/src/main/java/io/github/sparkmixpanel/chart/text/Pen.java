package io.github.sparkmixpanel.chart.text;

import io.github.sparkmixpanel.chart.Excerpt;
import io.github.sparkmixpanel.support.text.ControlCharacters;
import io.github.sparkmixpanel.support.text.TextWidth;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes text that fits a screen, in colour if it has any. Colour never says anything by itself.
 */
record Pen(int width, boolean hasColor, String whereAllIs) {
  static final String GAP = "  ";

  /** Of the terminal's own palette, which suits its background. */
  private static final List<String> COLORS = List.of("34", "33", "32", "35", "36");

  /** Makes a name harmless, and shortens it if need be. */
  static String fit(String name, int width) {
    return TextWidth.cutMiddle(ControlCharacters.of(name), width);
  }

  static String alignLeft(String text, int width) {
    return text + " ".repeat(Math.max(0, width - TextWidth.of(text)));
  }

  static String alignRight(String text, int width) {
    return " ".repeat(Math.max(0, width - TextWidth.of(text))) + text;
  }

  static int widest(Stream<String> texts) {
    return texts.map(ControlCharacters::of).mapToInt(TextWidth::of).max().orElse(0);
  }

  String heading(String text) {
    return styled("1", fit(text, width()));
  }

  String faint(String text) {
    return styled("2", text);
  }

  String colored(int series, String text) {
    return styled(COLORS.get(series), text);
  }

  /** Returns a line that says what the excerpt leaves out, or none. */
  Stream<String> omission(Excerpt<?> excerpt, String singular) {
    return excerpt.omission(singular).stream()
        .map(what -> faint(TextWidth.cut(what + ": " + whereAllIs, width())));
  }

  private String styled(String code, String text) {
    return hasColor && !text.isBlank() ? "\033[" + code + "m" + text + "\033[0m" : text;
  }
}
