package io.github.sparkmixpanel.sync.rules;

import java.time.LocalDate;
import java.time.Period;

/**
 * How far back Mixpanel gives events. It deletes one two years after its time, or later in some
 * projects, and a plan may reach less far.
 */
public final class Retention {
  /** A day more, since the project's day need not be the one by which Mixpanel counts. */
  private static final Period SHORTEST = Period.ofYears(2).minusDays(1);

  /** The shortest history that a plan is known to have. */
  private static final int DAYS_OF_EVERY_PLAN = 90;

  private Retention() {}

  public static boolean isInEveryPlan(LocalDate day, LocalDate today) {
    return !day.isBefore(today.minusDays(DAYS_OF_EVERY_PLAN));
  }

  static boolean mayHaveEnded(LocalDate day, LocalDate today) {
    return !day.isAfter(today.minus(SHORTEST));
  }
}
