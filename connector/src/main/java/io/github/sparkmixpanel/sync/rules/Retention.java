package io.github.sparkmixpanel.sync.rules;

import java.time.LocalDate;
import java.time.Period;

/** Mixpanel deletes an event two years after its time, or later in some projects. */
final class Retention {
  /** A day more, since the project's day need not be the one by which Mixpanel counts. */
  private static final Period SHORTEST = Period.ofYears(2).minusDays(1);

  private Retention() {}

  static boolean mayHaveEnded(LocalDate day, LocalDate today) {
    return !day.isAfter(today.minus(SHORTEST));
  }
}
