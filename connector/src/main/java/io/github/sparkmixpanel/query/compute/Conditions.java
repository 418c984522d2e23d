package io.github.sparkmixpanel.query.compute;

import io.github.sparkmixpanel.query.CohortFilter;
import io.github.sparkmixpanel.query.Combinator;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.FrequencyFilter;
import io.github.sparkmixpanel.query.ListFilter;
import io.github.sparkmixpanel.query.NamedProperty;
import io.github.sparkmixpanel.query.PropertyFilter;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** Compiles filters. */
record Conditions(OptionScope scope) {
  Condition of(Combinator combinator, List<Filter> filters) {
    return Condition.of(combinator, Lists.map(filters, this::of));
  }

  private Condition of(Filter filter) {
    if (filter instanceof PropertyFilter test) {
      return reading(
          scope.property(test.property(), test.resourceType()),
          ValueTests.of(test.operator(), test.operand(), scope.calendar()));
    }
    if (filter instanceof ListFilter list) {
      return reading(scope.property(list.property(), list.resourceType()), ofObjects(list));
    }
    if (filter instanceof CohortFilter cohort) {
      Predicate<UserState> isMember = new CohortRules(scope).of(cohort.cohort());
      return (user, properties, time) -> isMember.test(user) != cohort.negated();
    }
    FrequencyFilter frequency = (FrequencyFilter) filter;
    Behaviour behaviour =
        scope.behaviour(frequency.event(), frequency.filters(), scope.timeline(), null);
    return (user, properties, time) ->
        !user.isAnonymous() && behaviour.passes(frequency.count(), user, time);
  }

  /** One object must pass all of the filters. An empty list matches nothing, even for "all". */
  private Predicate<JsonNode> ofObjects(ListFilter list) {
    Predicate<JsonNode> passes =
        list.filters().stream().map(this::ofField).reduce(any -> true, Predicate::and);
    return value -> {
      List<JsonNode> objects = PropertyValues.items(value);
      return list.quantifier() == Combinator.ANY
          ? objects.stream().anyMatch(passes)
          : !objects.isEmpty() && objects.stream().allMatch(passes);
    };
  }

  private Predicate<JsonNode> ofField(Filter filter) {
    if (filter instanceof PropertyFilter test && test.property() instanceof NamedProperty field) {
      Predicate<JsonNode> passes = ValueTests.of(test.operator(), test.operand(), scope.calendar());
      return object -> passes.test(object.path(field.name()));
    }
    throw scope.refuse("tests a list's objects by something other than their fields");
  }

  private static Condition reading(PropertyReader property, Predicate<JsonNode> test) {
    return (user, properties, time) -> test.test(property.read(user, properties));
  }
}
