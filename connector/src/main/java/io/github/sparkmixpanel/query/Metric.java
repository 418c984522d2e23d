package io.github.sparkmixpanel.query;

/** One line of an Insights report. */
public sealed interface Metric permits BareEvent, EventMetric, CohortMetric, Formula {
  /** Counts an event. The query's own {@code math} does not reach such a metric. */
  static EventMetric of(String event) {
    return new EventMetric(event, Measurement.TOTAL, Filters.NONE, null);
  }

  /** Shows the size of a saved cohort over time. */
  static Metric cohortSize(Cohort cohort) {
    return new CohortMetric(cohort);
  }
}
