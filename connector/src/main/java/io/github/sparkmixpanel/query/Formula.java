package io.github.sparkmixpanel.query;

import org.jspecify.annotations.Nullable;

/** Arithmetic on a report's other metrics, which are {@code A}, {@code B} and so on. */
public record Formula(String expression, @Nullable String label) implements Metric {
  public static Formula of(String expression) {
    return new Formula(expression, null);
  }

  public Formula label(String newLabel) {
    return new Formula(expression, newLabel);
  }
}
