package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.support.Internal;
import java.math.BigDecimal;
import java.util.Optional;

/** Numbers keep the digits that they were written with: flows send them as text. */
@Internal
public final class Decimals {
  private static final int MAX_EXPONENT = 308;

  public static final OptionType<BigDecimal> TYPE = new OptionType<>("a number", Decimals::parse);

  private Decimals() {}

  public static BigDecimal of(Number number) {
    try {
      return new BigDecimal(number.toString());
    } catch (NumberFormatException notFinite) {
      throw new ConfigException("A report cannot use " + number + ": give a finite number.");
    }
  }

  public static Optional<BigDecimal> parse(String text) {
    try {
      return Optional.of(new BigDecimal(text))
          .filter(number -> Math.abs(number.precision() - (long) number.scale()) <= MAX_EXPONENT);
    } catch (NumberFormatException notANumber) {
      return Optional.empty();
    }
  }
}
