package io.github.sparkmixpanel.query;

import java.math.BigDecimal;

/** A test of how often a user did something. */
record Count(Test test, BigDecimal number) {
  enum Test {
    AT_LEAST("is at least", ">="),
    AT_MOST("is at most", "<="),
    EXACTLY("is equal to", "=="),
    MORE_THAN("is greater than", ">"),
    FEWER_THAN("is less than", "<");

    final String words;
    final String symbol;

    Test(String words, String symbol) {
      this.words = words;
      this.symbol = symbol;
    }
  }

  static Count of(Test test, Number number) {
    return new Count(test, Decimals.of(number));
  }
}
