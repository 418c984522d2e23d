package io.github.sparkmixpanel.it.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Draws races as pairs of bars, each pair on a scale of its own. */
final class Chart {
  private static final int ROW = 62;
  private static final int BAR = 480;

  private Chart() {}

  static String svg(List<Race> races) {
    String rows =
        IntStream.range(0, races.size())
            .mapToObj(i -> row(races.get(i), 22 + i * ROW))
            .collect(joining());
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="800" height="%s" font-family="sans-serif" font-size="12">
        <rect width="100%%" height="100%%" fill="white"/>
        %s</svg>
        """
        .formatted(10 + races.size() * ROW, rows);
  }

  private static String row(Race race, int y) {
    double longest = Math.max(race.ours(), race.theirs());
    return "<text x=\"10\" y=\"%s\" font-weight=\"bold\">%s: %s</text>\n"
            .formatted(y, race.work().replace("`", ""), race.ratio())
        + bar(y + 6, race.ours(), longest, "#5b3fd1", "the connector")
        + bar(y + 22, race.theirs(), longest, "#9aa0a6", race.against());
  }

  private static String bar(int y, double seconds, double longest, String colour, String label) {
    long width = Math.round(BAR * seconds / longest);
    return String.format(
        Locale.ROOT,
        "<rect x=\"10\" y=\"%d\" width=\"%d\" height=\"13\" fill=\"%s\"/><text x=\"%d\" y=\"%d\">%.2f s, %s</text>\n",
        y,
        width,
        colour,
        16 + width,
        y + 11,
        seconds,
        label.replace("`", ""));
  }
}
