package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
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

  @Internal
  public static List<Unit> range(Unit shortest, Unit longest) {
    return List.copyOf(EnumSet.range(shortest, longest));
  }
}
