package io.github.sparkmixpanel.sandbox;

import java.util.List;

/** A saved cohort, defined by an expression on profile properties. */
record SavedCohort(long id, String name, String where) {
  static final List<SavedCohort> ALL =
      List.of(
          new SavedCohort(1, "Paying", "properties[\"plan\"] != \"free\""),
          new SavedCohort(2, "United States", "properties[\"country\"] == \"US\""));

  static SavedCohort withId(long id) {
    return ALL.stream()
        .filter(cohort -> cohort.id == id)
        .findFirst()
        .orElseThrow(() -> new Refusal(400, "There is no cohort " + id));
  }
}
