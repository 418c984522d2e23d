package io.github.sparkmixpanel.query;

import java.util.List;

/**
 * A condition on events or on their users.
 *
 * <pre>{@code
 * Filter.on("country").equalTo("US", "CA")
 * Filter.onUser("age").atLeast(18)
 * Filter.inCohort(Cohort.saved(123))
 * }</pre>
 */
public sealed interface Filter permits PropertyFilter, CohortFilter, ListFilter, FrequencyFilter {
  /** Starts a filter on an event property. */
  static FilterSubject on(String property) {
    return on(Property.named(property));
  }

  static FilterSubject on(Property property) {
    return new FilterSubject(property, ResourceType.EVENTS);
  }

  /** Starts a filter on a profile property. */
  static FilterSubject onUser(String property) {
    return onUser(Property.named(property));
  }

  static FilterSubject onUser(Property property) {
    return new FilterSubject(property, ResourceType.PEOPLE);
  }

  static Filter inCohort(Cohort cohort) {
    return new CohortFilter(cohort, false);
  }

  static Filter notInCohort(Cohort cohort) {
    return new CohortFilter(cohort, true);
  }

  /** Keeps users who did an event at least once, or as often as the result is then told. */
  static FrequencyFilter frequency(String event) {
    return new FrequencyFilter(event, Count.of(Count.Test.AT_LEAST, 1), null, List.of(), null);
  }
}
