package io.github.sparkmixpanel.query;

/** What computes a report. */
public enum Engine {
  /** Mixpanel itself, at the cost of one query. */
  MIXPANEL,
  /** Spark, from raw events. */
  SPARK
}
