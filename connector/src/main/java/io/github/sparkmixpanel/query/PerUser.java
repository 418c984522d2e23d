package io.github.sparkmixpanel.query;

/** How each user's values are reduced to one, before the metric's math is applied. */
public enum PerUser {
  UNIQUE_VALUES,
  TOTAL,
  AVERAGE,
  MIN,
  MAX
}
