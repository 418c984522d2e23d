package io.github.sparkmixpanel.query;

import org.jspecify.annotations.Nullable;

/** An event that takes a user out of a funnel. Steps are counted from 0. */
public record Exclusion(String event, int fromStep, @Nullable Integer toStep) {
  /** Excludes the event anywhere in the funnel. */
  public static Exclusion of(String event) {
    return new Exclusion(event, 0, null);
  }

  public Exclusion fromStep(int step) {
    return new Exclusion(event, step, toStep);
  }

  public Exclusion toStep(int step) {
    return new Exclusion(event, fromStep, step);
  }
}
