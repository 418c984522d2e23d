package io.github.sparkmixpanel.query.compute.rules;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What Insights does to a line's points. Both pass over a null. */
final class Points {
  private Points() {}

  static List<@Nullable Double> cumulative(List<@Nullable Double> points) {
    List<@Nullable Double> sums = new ArrayList<>();
    Double sum = null;
    for (Double point : points) {
      if (point != null) {
        sum = requireNonNullElse(sum, 0.0) + point;
      }
      sums.add(sum);
    }
    return sums;
  }

  /** Averages so many points up to each. The first ones only serve the later, and so go. */
  static List<@Nullable Double> rolling(List<@Nullable Double> points, int width) {
    List<@Nullable Double> averages = new ArrayList<>();
    for (int end = width; end <= points.size(); end++) {
      OptionalDouble average =
          points.subList(end - width, end).stream()
              .filter(Objects::nonNull)
              .mapToDouble(point -> requireNonNull(point))
              .average();
      averages.add(average.isPresent() ? average.getAsDouble() : null);
    }
    return averages;
  }
}
