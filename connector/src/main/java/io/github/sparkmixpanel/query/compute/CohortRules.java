package io.github.sparkmixpanel.query.compute;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.query.Cohort;
import io.github.sparkmixpanel.query.CohortCriterion;
import io.github.sparkmixpanel.query.CohortDefinition;
import io.github.sparkmixpanel.query.Combinator;
import io.github.sparkmixpanel.query.DidEvent;
import io.github.sparkmixpanel.query.HasProperty;
import io.github.sparkmixpanel.query.Operand;
import io.github.sparkmixpanel.query.Operator;
import io.github.sparkmixpanel.query.PropertyType;
import io.github.sparkmixpanel.query.ResourceType;
import io.github.sparkmixpanel.support.Lists;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Compiles inline cohorts. A user is a member or not as of now, whatever an event's date. */
record CohortRules(OptionScope scope) {
  Predicate<UserState> of(Cohort cohort) {
    CohortDefinition definition = cohort.definition();
    if (definition == null) {
      throw refuseSaved();
    }
    return of(definition).and(user -> !user.isAnonymous());
  }

  private Predicate<UserState> of(CohortCriterion criterion) {
    if (criterion instanceof CohortDefinition group) {
      List<Predicate<UserState>> all = Lists.map(group.criteria(), this::of);
      return group.combinator() == Combinator.ALL
          ? user -> all.stream().allMatch(each -> each.test(user))
          : user -> all.stream().anyMatch(each -> each.test(user));
    }
    if (criterion instanceof DidEvent did) {
      Timeline window = Timeline.whole(datesOf(did), scope.calendar());
      Behaviour behaviour = scope.behaviour(did.event(), did.filters(), window, did.aggregate());
      return user -> behaviour.passes(did.count(), user, window.start());
    }
    if (criterion instanceof HasProperty has) {
      PropertyReader property = scope.property(has.name(), ResourceType.PEOPLE);
      Predicate<JsonNode> test = testOf(has);
      return user -> test.test(property.read(user, MissingNode.getInstance()));
    }
    throw refuseSaved();
  }

  private DateRange datesOf(DidEvent did) {
    return did.window() instanceof DidEvent.Dates dates
        ? new DateRange(dates.first(), dates.last())
        : scope.calendar().recent(((DidEvent.Recent) requireNonNull(did.window())).span());
  }

  private Predicate<JsonNode> testOf(HasProperty has) {
    Operator operator = Operator.valueOf(has.test().name());
    JsonNode value = has.value().toJson();
    boolean isEquality = operator == Operator.EQUALS || operator == Operator.NOT_EQUALS;
    if (operator.takes == Operator.Takes.NOTHING) {
      return test(operator, has.value());
    }
    if (has.type() == PropertyType.DATETIME) {
      return ofDate(operator, value);
    }
    if (isEquality && (has.type() == PropertyType.BOOLEAN || value.isBoolean())) {
      boolean wanted = PropertyValues.isTrue(value) == (operator == Operator.EQUALS);
      return test(wanted ? Operator.IS_TRUE : Operator.IS_FALSE, has.value());
    }
    if (operator.takes != Operator.Takes.NUMBER) {
      return test(operator, has.value());
    }
    return test(
        operator,
        new Operand.Amount(
            PropertyValues.number(value)
                .orElseThrow(
                    () -> scope.refuse("compares a profile property with what is no number"))));
  }

  private Predicate<JsonNode> ofDate(Operator operator, JsonNode value) {
    LocalDate day =
        PropertyValues.time(value, scope.calendar())
            .map(scope.calendar()::dayOf)
            .orElseThrow(() -> scope.refuse("compares a profile property with what is no date"));
    return switch (operator) {
      case EQUALS -> test(Operator.ON, new Operand.Day(day));
      case NOT_EQUALS -> test(Operator.ON, new Operand.Day(day)).negate();
      case LESS_THAN -> test(Operator.BEFORE, new Operand.Day(day));
      case GREATER_THAN -> test(Operator.SINCE, new Operand.Day(day.plusDays(1)));
      default -> throw scope.refuse("searches a date for text");
    };
  }

  private Predicate<JsonNode> test(Operator operator, Operand operand) {
    return ValueTests.of(operator, operand, scope.calendar());
  }

  private ConfigException refuseSaved() {
    return scope.refuse(
        "uses a saved cohort, whose definition is not in the events (an inline one would do)");
  }
}
