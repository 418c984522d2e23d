package io.github.sparkmixpanel.sandbox;

import java.util.List;

/** A saved cohort, defined by an expression on profile properties. */
record Cohort(long id, String name, String where) {
  static final List<Cohort> ALL =
      List.of(
          new Cohort(1, "Paying", "properties[\"plan\"] != \"free\""),
          new Cohort(2, "United States", "properties[\"country\"] == \"US\""));

  static Cohort withId(long id) {
    return ALL.stream()
        .filter(cohort -> cohort.id == id)
        .findFirst()
        .orElseThrow(() -> new Refusal(400, "There is no cohort " + id));
  }
}
