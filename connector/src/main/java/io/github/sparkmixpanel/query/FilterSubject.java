package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import java.time.LocalDate;
import java.util.List;

/**
 * A property whose comparison is yet to be chosen. Start with {@link Filter#on} or {@link
 * Filter#onUser}.
 */
public final class FilterSubject {
  private final Property property;
  private final ResourceType resourceType;

  FilterSubject(Property property, ResourceType resourceType) {
    this.property = property;
    this.resourceType = resourceType;
  }

  /** Passes a property that equals any of the values. */
  public Filter equalTo(String... values) {
    return test(Operator.EQUALS, new Operand.Texts(List.of(values)));
  }

  public Filter notEqualTo(String... values) {
    return test(Operator.NOT_EQUALS, new Operand.Texts(List.of(values)));
  }

  public Filter contains(String text) {
    return test(Operator.CONTAINS, new Operand.Text(text));
  }

  public Filter notContains(String text) {
    return test(Operator.NOT_CONTAINS, new Operand.Text(text));
  }

  public Filter startsWith(String text) {
    return test(Operator.STARTS_WITH, new Operand.Text(text));
  }

  public Filter endsWith(String text) {
    return test(Operator.ENDS_WITH, new Operand.Text(text));
  }

  public Filter greaterThan(Number number) {
    return test(Operator.GREATER_THAN, Operand.of(number));
  }

  public Filter lessThan(Number number) {
    return test(Operator.LESS_THAN, Operand.of(number));
  }

  public Filter atLeast(Number number) {
    return test(Operator.AT_LEAST, Operand.of(number));
  }

  public Filter atMost(Number number) {
    return test(Operator.AT_MOST, Operand.of(number));
  }

  public Filter between(Number low, Number high) {
    return test(Operator.BETWEEN, new Operand.Range(Operand.of(low), Operand.of(high)));
  }

  public Filter between(LocalDate first, LocalDate last) {
    return test(Operator.DATE_BETWEEN, days(first, last));
  }

  public Filter notBetween(Number low, Number high) {
    return test(Operator.NOT_BETWEEN, new Operand.Range(Operand.of(low), Operand.of(high)));
  }

  public Filter notBetween(LocalDate first, LocalDate last) {
    return test(Operator.DATE_NOT_BETWEEN, days(first, last));
  }

  public Filter isSet() {
    return test(Operator.IS_SET, new Operand.None());
  }

  public Filter isNotSet() {
    return test(Operator.IS_NOT_SET, new Operand.None());
  }

  public Filter isTrue() {
    return test(Operator.IS_TRUE, new Operand.None());
  }

  public Filter isFalse() {
    return test(Operator.IS_FALSE, new Operand.None());
  }

  public Filter on(LocalDate date) {
    return test(Operator.ON, new Operand.Day(date));
  }

  public Filter notOn(LocalDate date) {
    return test(Operator.NOT_ON, new Operand.Day(date));
  }

  public Filter before(LocalDate date) {
    return test(Operator.BEFORE, new Operand.Day(date));
  }

  public Filter since(LocalDate date) {
    return test(Operator.SINCE, new Operand.Day(date));
  }

  public Filter inTheLast(int count, Unit unit) {
    return test(Operator.IN_THE_LAST, new Operand.Relative(new Span(count, unit)));
  }

  public Filter notInTheLast(int count, Unit unit) {
    return test(Operator.NOT_IN_THE_LAST, new Operand.Relative(new Span(count, unit)));
  }

  public Filter inTheNext(int count, Unit unit) {
    return test(Operator.IN_THE_NEXT, new Operand.Relative(new Span(count, unit)));
  }

  /** Passes a list of objects in which one object passes all the filters. */
  public Filter anyItem(Filter... filters) {
    return new ListFilter(property, resourceType, Combinator.ANY, List.of(filters));
  }

  /** Passes a list of objects in which every object passes all the filters. */
  public Filter everyItem(Filter... filters) {
    return new ListFilter(property, resourceType, Combinator.ALL, List.of(filters));
  }

  @Internal
  public PropertyFilter test(Operator operator, Operand operand) {
    return new PropertyFilter(property, resourceType, operator, operand);
  }

  private static Operand days(LocalDate first, LocalDate last) {
    return new Operand.Range(new Operand.Day(first), new Operand.Day(last));
  }
}
