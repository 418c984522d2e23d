package io.github.sparkmixpanel.query;

/** A breakdown: each one adds a column to the report. */
public sealed interface GroupBy permits PropertyGroup, ListItemGroup, CohortGroup, FrequencyGroup {
  static PropertyGroup property(String name) {
    return property(Property.named(name));
  }

  static PropertyGroup property(Property property) {
    return new PropertyGroup(property, PropertyType.STRING, null);
  }

  /** Breaks down by one field of the objects in a list. */
  static GroupBy listItem(String list, String field, PropertyType type) {
    return new ListItemGroup(list, field, type);
  }

  /** Sets the members of a cohort against everyone else. */
  static GroupBy cohort(Cohort cohort) {
    return new CohortGroup(cohort, true);
  }

  /** Shows the members of a cohort alone. */
  static GroupBy cohortMembers(Cohort cohort) {
    return new CohortGroup(cohort, false);
  }

  /** Breaks down by how often users did an event: from 0 to 10 times, unless told otherwise. */
  static FrequencyGroup frequency(String event) {
    return new FrequencyGroup(event, 1, 0, 10, null);
  }
}
