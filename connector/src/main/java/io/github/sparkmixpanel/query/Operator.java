package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import java.util.List;
import java.util.Optional;

/** The tests of a property's value, with Mixpanel's name for each. */
@Internal
public enum Operator {
  EQUALS(Takes.TEXTS, "equals"),
  NOT_EQUALS(Takes.TEXTS, "does not equal"),
  CONTAINS(Takes.TEXT, "contains"),
  NOT_CONTAINS(Takes.TEXT, "does not contain"),
  STARTS_WITH(Takes.TEXT, "starts with"),
  ENDS_WITH(Takes.TEXT, "ends with"),
  GREATER_THAN(Takes.NUMBER, "is greater than"),
  LESS_THAN(Takes.NUMBER, "is less than"),
  AT_LEAST(Takes.NUMBER, "is at least"),
  AT_MOST(Takes.NUMBER, "is at most"),
  BETWEEN(Takes.TWO_NUMBERS, "is between"),
  NOT_BETWEEN(Takes.TWO_NUMBERS, "not between"),
  IS_SET(Takes.NOTHING, "is set"),
  IS_NOT_SET(Takes.NOTHING, "is not set"),
  IS_TRUE(Takes.NOTHING, "true"),
  IS_FALSE(Takes.NOTHING, "false"),
  ON(Takes.DATE, "was on"),
  NOT_ON(Takes.DATE, "was not on"),
  BEFORE(Takes.DATE, "was before"),
  SINCE(Takes.DATE, "was since"),
  DATE_BETWEEN(Takes.TWO_DATES, "was between"),
  DATE_NOT_BETWEEN(Takes.TWO_DATES, "was not between"),
  IN_THE_LAST(Takes.SPAN, "was in the"),
  NOT_IN_THE_LAST(Takes.SPAN, "was not in the"),
  IN_THE_NEXT(Takes.SPAN, "was in the next");

  /** What the property is compared with. */
  public enum Takes {
    TEXTS,
    TEXT,
    NUMBER,
    TWO_NUMBERS,
    NOTHING,
    DATE,
    TWO_DATES,
    SPAN
  }

  private static final List<List<Operator>> OPPOSITES =
      List.of(
          List.of(EQUALS, NOT_EQUALS),
          List.of(CONTAINS, NOT_CONTAINS),
          List.of(GREATER_THAN, AT_MOST),
          List.of(LESS_THAN, AT_LEAST),
          List.of(BETWEEN, NOT_BETWEEN),
          List.of(IS_SET, IS_NOT_SET),
          List.of(IS_TRUE, IS_FALSE),
          List.of(ON, NOT_ON),
          List.of(BEFORE, SINCE),
          List.of(DATE_BETWEEN, DATE_NOT_BETWEEN),
          List.of(IN_THE_LAST, NOT_IN_THE_LAST));

  public final Takes takes;
  public final String wireName;

  Operator(Takes takes, String wireName) {
    this.takes = takes;
    this.wireName = wireName;
  }

  public PropertyType propertyType() {
    return switch (takes) {
      case TEXTS, TEXT -> PropertyType.STRING;
      case NUMBER, TWO_NUMBERS -> PropertyType.NUMBER;
      case DATE, TWO_DATES, SPAN -> PropertyType.DATETIME;
      case NOTHING ->
          this == IS_TRUE || this == IS_FALSE ? PropertyType.BOOLEAN : PropertyType.STRING;
    };
  }

  public Optional<Operator> opposite() {
    return OPPOSITES.stream()
        .filter(pair -> pair.contains(this))
        .findFirst()
        .map(pair -> pair.get(1 - pair.indexOf(this)));
  }

  /** Returns the name in a filter of a flow's step, which lacks some operators. */
  public Optional<String> flowSymbol() {
    return Optional.ofNullable(
        switch (this) {
          case EQUALS, ON -> "==";
          case NOT_EQUALS, NOT_ON -> "!=";
          case CONTAINS -> "in";
          case NOT_CONTAINS -> "not in";
          // Mixpanel's client spells `before` as > and `since` as <.
          case GREATER_THAN, BEFORE, IN_THE_LAST -> ">";
          case LESS_THAN, SINCE -> "<";
          case AT_LEAST -> ">=";
          case AT_MOST -> "<=";
          case BETWEEN, DATE_BETWEEN -> "><";
          case NOT_BETWEEN, DATE_NOT_BETWEEN -> "!><";
          case IS_SET -> "set";
          case IS_NOT_SET -> "not set";
          case IS_TRUE -> "true";
          case IS_FALSE -> "false";
          // The client sends not_in_the_last as in_the_last, so its true spelling is unknown.
          case STARTS_WITH, ENDS_WITH, IN_THE_NEXT, NOT_IN_THE_LAST -> null;
        });
  }
}
