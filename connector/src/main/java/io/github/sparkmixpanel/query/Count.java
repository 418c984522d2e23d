package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import java.math.BigDecimal;

/** A test of how often a user did something. */
@Internal
public record Count(Test test, BigDecimal number) {
  public enum Test {
    AT_LEAST("is at least", ">="),
    AT_MOST("is at most", "<="),
    EXACTLY("is equal to", "=="),
    MORE_THAN("is greater than", ">"),
    FEWER_THAN("is less than", "<");

    public final String words;
    public final String symbol;

    Test(String words, String symbol) {
      this.words = words;
      this.symbol = symbol;
    }
  }

  public static Count of(Test test, Number number) {
    return new Count(test, Decimals.of(number));
  }
}
