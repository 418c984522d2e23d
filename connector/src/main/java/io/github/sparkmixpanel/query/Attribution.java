package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.Internal;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Which of a funnel's steps gives an attempt the values that its filters and breakdowns see.
 *
 * @param step counted from 1; 0 unless the kind is {@code STEP}
 */
@Internal
public record Attribution(Kind kind, int step) {
  /** The first value that is set, the last, or that of one step. */
  public enum Kind {
    FIRST,
    LAST,
    STEP
  }

  public static final Attribution FIRST = new Attribution(Kind.FIRST, 0);
  static final Attribution LAST = new Attribution(Kind.LAST, 0);
  public static final OptionType<Attribution> TYPE =
      new OptionType<>("first, last, or a step such as step_2", Attribution::parse);

  private static Optional<Attribution> parse(String text) {
    String name = text.toLowerCase(Locale.ROOT);
    return name.matches("step_\\d{1,3}")
        ? Optional.of(
            new Attribution(Kind.STEP, Integer.parseInt(name.substring("step_".length()))))
        : Stream.of(FIRST, LAST).filter(each -> each.toString().equals(name)).findFirst();
  }

  @Override
  public String toString() {
    return kind == Kind.STEP ? "step_" + step : Spelling.of(kind);
  }
}
