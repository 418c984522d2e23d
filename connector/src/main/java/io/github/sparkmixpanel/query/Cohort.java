package io.github.sparkmixpanel.query;

import org.jspecify.annotations.Nullable;

/** A saved or an inline cohort, with the name that the report shows for it. */
public record Cohort(long id, @Nullable CohortDefinition definition, String name) {
  public static Cohort saved(long id) {
    return new Cohort(id, null, "");
  }

  public static Cohort of(CohortDefinition definition) {
    return new Cohort(0, definition, "");
  }

  public Cohort named(String newName) {
    return new Cohort(id, definition, newName);
  }
}
