package io.github.sparkmixpanel.chart;

import java.util.List;
import java.util.Optional;

/** As much of a list as there is room for. */
public record Excerpt<T>(List<T> shown, int leftOut) {
  public static <T> Excerpt<T> first(int room, List<T> all) {
    int shown = Math.min(room, all.size());
    return new Excerpt<>(all.subList(0, shown), all.size() - shown);
  }

  public static <T> Excerpt<T> last(int room, List<T> all) {
    int leftOut = Math.max(0, all.size() - room);
    return new Excerpt<>(all.subList(leftOut, all.size()), leftOut);
  }

  /** Returns "12 more bars" for "more bar", or nothing if all is shown. */
  public Optional<String> omission(String singular) {
    return leftOut == 0
        ? Optional.empty()
        : Optional.of(Datum.amount(leftOut).text() + " " + singular + (leftOut == 1 ? "" : "s"));
  }
}
