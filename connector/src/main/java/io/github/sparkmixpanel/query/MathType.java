package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import java.util.EnumSet;

/** What an Insights metric measures. */
public enum MathType {
  TOTAL,
  UNIQUE,
  DAU,
  WAU,
  MAU,
  CUMULATIVE_UNIQUE,
  SESSIONS,
  AVERAGE,
  MEDIAN,
  MIN,
  MAX,
  P25,
  P75,
  P90,
  P99,
  PERCENTILE,
  HISTOGRAM,
  UNIQUE_VALUES,
  MOST_FREQUENT,
  FIRST_VALUE,
  MULTI_ATTRIBUTION,
  NUMERIC_SUMMARY;

  @Internal
  public boolean takesProperty() {
    return !EnumSet.range(UNIQUE, SESSIONS).contains(this);
  }

  @Internal
  public boolean needsProperty() {
    return takesProperty() && this != TOTAL;
  }
}
