package io.github.sparkmixpanel.query;

import java.util.EnumSet;
import java.util.List;

/** A length of time. Each place that takes one accepts only some. */
public enum Unit {
  SECOND,
  MINUTE,
  HOUR,
  DAY,
  WEEK,
  MONTH,
  QUARTER,
  YEAR,
  SESSION;

  static List<Unit> range(Unit shortest, Unit longest) {
    return List.copyOf(EnumSet.range(shortest, longest));
  }
}
