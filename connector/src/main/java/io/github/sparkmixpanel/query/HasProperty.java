package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

/** Compares a profile property with a value. Start with {@link CohortCriterion#hasProperty}. */
public record HasProperty(String name, Test test, @Internal Operand value, PropertyType type)
    implements CohortCriterion {
  /** How the property is compared. */
  public enum Test {
    EQUALS("=="),
    NOT_EQUALS("!="),
    CONTAINS("in"),
    NOT_CONTAINS("not in"),
    GREATER_THAN(">"),
    LESS_THAN("<"),
    IS_SET("defined"),
    IS_NOT_SET("not defined");

    @Internal public final String symbol;

    Test(String symbol) {
      this.symbol = symbol;
    }
  }

  static HasProperty equalTo(String name, Operand value, PropertyType type) {
    return new HasProperty(name, Test.EQUALS, value, type);
  }

  public HasProperty test(Test newTest) {
    return new HasProperty(name, newTest, value, type);
  }

  public HasProperty type(PropertyType newType) {
    return new HasProperty(name, test, value, newType);
  }
}
