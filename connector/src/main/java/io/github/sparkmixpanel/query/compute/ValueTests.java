package io.github.sparkmixpanel.query.compute;

import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.query.Operand;
import io.github.sparkmixpanel.query.Operator;
import io.github.sparkmixpanel.query.PropertyType;
import io.github.sparkmixpanel.query.Span;
import io.github.sparkmixpanel.query.Unit;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Locale;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** The operators of filters. A list passes a test if any of its items does. */
final class ValueTests {
  private ValueTests() {}

  static Predicate<JsonNode> of(Operator operator, Operand operand, ProjectCalendar calendar) {
    return switch (operator) {
      case IS_SET -> PropertyValues::isSet;
      case IS_TRUE -> PropertyValues::isTrue;
      // Only these pass a value that is not set.
      case IS_NOT_SET, IS_FALSE, NOT_EQUALS, NOT_CONTAINS ->
          of(operator.opposite().orElseThrow(), operand, calendar).negate();
      default -> anyItem(ofItem(operator, operand, calendar));
    };
  }

  private static Predicate<JsonNode> ofItem(
      Operator operator, Operand operand, ProjectCalendar calendar) {
    if (operator.propertyType() == PropertyType.NUMBER) {
      Predicate<BigDecimal> test = ofNumber(operator, operand);
      return item -> PropertyValues.number(item).filter(test).isPresent();
    }
    if (operator.propertyType() == PropertyType.DATETIME) {
      Predicate<Long> test = ofTime(operator, operand, calendar);
      return item -> PropertyValues.time(item, calendar).filter(test).isPresent();
    }
    Predicate<String> test = ofText(operator, operand);
    return item -> test.test(folded(PropertyValues.text(item)));
  }

  private static Predicate<String> ofText(Operator operator, Operand operand) {
    if (operand instanceof Operand.Texts choices) {
      return choices.texts().stream().map(ValueTests::folded).collect(toSet())::contains;
    }
    String wanted = folded(PropertyValues.text(operand.toJson()));
    return switch (operator) {
      case CONTAINS -> text -> text.contains(wanted);
      case STARTS_WITH -> text -> text.startsWith(wanted);
      case ENDS_WITH -> text -> text.endsWith(wanted);
      default -> wanted::equals;
    };
  }

  private static Predicate<BigDecimal> ofNumber(Operator operator, Operand operand) {
    if (operand instanceof Operand.Range range) {
      Predicate<BigDecimal> inside =
          ofNumber(Operator.AT_LEAST, range.low()).and(ofNumber(Operator.AT_MOST, range.high()));
      return operator == Operator.BETWEEN ? inside : inside.negate();
    }
    BigDecimal bound = ((Operand.Amount) operand).number();
    return switch (operator) {
      case GREATER_THAN -> number -> number.compareTo(bound) > 0;
      case LESS_THAN -> number -> number.compareTo(bound) < 0;
      case AT_LEAST -> number -> number.compareTo(bound) >= 0;
      default -> number -> number.compareTo(bound) <= 0;
    };
  }

  private static Predicate<Long> ofTime(
      Operator operator, Operand operand, ProjectCalendar calendar) {
    return switch (operator) {
      case NOT_ON, DATE_NOT_BETWEEN, NOT_IN_THE_LAST, BEFORE ->
          ofTime(operator.opposite().orElseThrow(), operand, calendar).negate();
      case SINCE -> during(calendar.startOf(day(operand)), Long.MAX_VALUE);
      case ON -> during(new DateRange(day(operand), day(operand)), calendar);
      case DATE_BETWEEN ->
          during(
              new DateRange(
                  day(((Operand.Range) operand).low()), day(((Operand.Range) operand).high())),
              calendar);
      default ->
          around(((Operand.Relative) operand).span(), operator == Operator.IN_THE_LAST, calendar);
    };
  }

  /** Today counts as the first day in either direction. Hours count from now. */
  private static Predicate<Long> around(Span span, boolean isPast, ProjectCalendar calendar) {
    if (span.unit() == Unit.HOUR) {
      long length = ProjectCalendar.millis(span.count(), span.unit());
      long start = calendar.now().toEpochMilli() - (isPast ? length : 0);
      return during(start, start + length);
    }
    DateRange past = calendar.recent(span);
    return during(
        isPast ? past : new DateRange(past.last(), past.last().plusDays(past.days() - 1L)),
        calendar);
  }

  private static Predicate<Long> during(DateRange days, ProjectCalendar calendar) {
    return during(calendar.startOf(days.first()), calendar.endOf(days.last()));
  }

  private static Predicate<Long> during(long start, long end) {
    return time -> time >= start && time < end;
  }

  private static LocalDate day(Operand operand) {
    return ((Operand.Day) operand).date();
  }

  private static Predicate<JsonNode> anyItem(Predicate<JsonNode> test) {
    return value -> PropertyValues.items(value).stream().anyMatch(test);
  }

  private static String folded(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
