package io.github.sparkmixpanel.sandbox.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;

/** Turns filter clauses into tests of an event. */
final class ReportFilters {
  private static final Set<String> DERIVED_EVENTS =
      Set.of("$all_events", "$any_event", "$session_start", "$session_end");

  private ReportFilters() {}

  /** The events that a metric or a funnel step stands for: a name, and filters of its own. */
  static Predicate<Occurrence> ofBehavior(Clause behavior) {
    String name = behavior.get("name").text();
    if (DERIVED_EVENTS.contains(name) || name.startsWith("$custom_event:")) {
      throw behavior.get("name").notComputed();
    }
    Clause filters = behavior.get("filters");
    boolean any = behavior.get("filtersDeterminer").oneOf("all", "any").equals("any");
    Predicate<Occurrence> kept = any ? anyOf(filters) : allOf(filters);
    return event -> event.name().equals(name) && kept.test(event);
  }

  static Predicate<Occurrence> allOf(Clause filters) {
    return filters.items().stream()
        .map(ReportFilters::of)
        .reduce(Predicate::and)
        .orElse(event -> true);
  }

  private static Predicate<Occurrence> anyOf(Clause filters) {
    return filters.items().stream()
        .map(ReportFilters::of)
        .reduce(Predicate::or)
        .orElse(event -> true);
  }

  private static Predicate<Occurrence> of(Clause filter) {
    // First, so that the refusal names the feature and not one of the fields that come with it.
    filter.unused("behavior", "listItemFilters");
    filter.only(
        "resourceType", "filterType", "defaultType", "filterValue", "filterOperator", "value");
    ReportProperty property = ReportProperty.of(filter, "value");
    String type = filter.get("filterType").oneOf("string", "number", "boolean");
    filter.get("defaultType").ifGiven().ifPresent(stored -> stored.oneOf(type));
    Clause operator = filter.get("filterOperator");
    if (operator.text().equals("is set") || operator.text().equals("is not set")) {
      filter.unused("filterValue");
      boolean wanted = operator.text().equals("is set");
      return event -> property.isSet(event) == wanted;
    }
    return switch (type) {
      case "string" -> {
        Predicate<Optional<String>> test = ofText(operator, filter.get("filterValue"));
        yield event -> test.test(property.text(event));
      }
      case "number" -> {
        DoublePredicate test = ofNumber(operator, filter.get("filterValue"));
        yield event ->
            property.number(event).map(BigDecimal::doubleValue).filter(test::test).isPresent();
      }
      default -> {
        filter.unused("filterValue");
        Optional<Boolean> wanted = Optional.of(operator.oneOf("true", "false").equals("true"));
        yield event -> property.truth(event).equals(wanted);
      }
    };
  }

  private static Predicate<Optional<String>> ofText(Clause operator, Clause operand) {
    return switch (operator.text()) {
      case "equals" -> among(operand);
      case "does not equal" -> among(operand).negate();
      case "contains" -> matching(String::contains, operand.text());
      case "does not contain" -> matching(String::contains, operand.text()).negate();
      case "starts with" -> matching(String::startsWith, operand.text());
      case "ends with" -> matching(String::endsWith, operand.text());
      default -> throw operator.notComputed();
    };
  }

  private static Predicate<Optional<String>> among(Clause operand) {
    List<String> choices = operand.items(1, 1000).stream().map(Clause::text).toList();
    return value -> value.filter(choices::contains).isPresent();
  }

  private static Predicate<Optional<String>> matching(
      BiPredicate<String, String> test, String part) {
    return value -> value.filter(text -> test.test(text, part)).isPresent();
  }

  private static DoublePredicate ofNumber(Clause operator, Clause operand) {
    return switch (operator.text()) {
      case "is at least" -> atLeast(operand.number());
      case "is less than" -> atLeast(operand.number()).negate();
      case "is at most" -> atMost(operand.number());
      case "is greater than" -> atMost(operand.number()).negate();
      case "is between" -> between(operand.items(2, 2));
      case "not between" -> between(operand.items(2, 2)).negate();
      default -> throw operator.notComputed();
    };
  }

  private static DoublePredicate between(List<Clause> bounds) {
    return atLeast(bounds.get(0).number()).and(atMost(bounds.get(1).number()));
  }

  private static DoublePredicate atLeast(double bound) {
    return value -> value >= bound;
  }

  private static DoublePredicate atMost(double bound) {
    return value -> value <= bound;
  }
}
