package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.CohortFilter;
import io.github.sparkmixpanel.query.Combinator;
import io.github.sparkmixpanel.query.Count;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.FrequencyFilter;
import io.github.sparkmixpanel.query.ListFilter;
import io.github.sparkmixpanel.query.Operand;
import io.github.sparkmixpanel.query.Operator;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.PropertyFilter;
import io.github.sparkmixpanel.query.Span;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Optional;

/** Reads and writes one {@link Filter} as JSON options spell it. */
final class FilterSyntax {
  private static final String IN_COHORT = "in_cohort";
  private static final String NOT_IN_COHORT = "not_in_cohort";
  private static final String LIST_CONTAINS = "list_contains";
  private static final String FREQUENCY = "frequency";

  private static final List<String> OPS =
      Lists.plus(
          Lists.map(List.of(Operator.values()), Spelling::of),
          List.of(IN_COHORT, NOT_IN_COHORT, LIST_CONTAINS, FREQUENCY));

  private static final OptionType<String> OP = OptionTypes.choice(OPS, op -> op);

  private static final OptionType<Count.Test> COUNT_TEST =
      OptionTypes.choice(List.of(Count.Test.values()), test -> test.words);

  private FilterSyntax() {}

  /** Returns empty if it cannot even be told what kind of filter this is. */
  static Optional<Filter> read(OptionValue value) {
    if (!value.isObject()) {
      value.expected("a SQL predicate, or an object with an op");
    }
    return value
        .get("op")
        .as(OP)
        .map(
            op ->
                switch (op) {
                  case IN_COHORT, NOT_IN_COHORT -> {
                    value.allowOnly("op", "cohort", "name");
                    yield new CohortFilter(CohortSyntax.readIn(value), op.equals(NOT_IN_COHORT));
                  }
                  case LIST_CONTAINS -> list(value);
                  case FREQUENCY -> frequency(value);
                  default -> test(value);
                });
  }

  static JsonFields write(Filter filter) {
    JsonFields fields = JsonFields.none().put("op", opOf(filter));
    if (filter instanceof PropertyFilter test) {
      return fields
          .put("property", PropertySyntax.write(test.property()))
          .put("value", test.operand() instanceof Operand.None ? null : test.operand().toJson())
          .put("unit", test.operand().unit())
          .put("resource_type", test.resourceType());
    }
    if (filter instanceof ListFilter list) {
      return fields
          .put("property", PropertySyntax.write(list.property()))
          .put("filters", list.filters(), FilterSyntax::write)
          .put("quantifier", list.quantifier())
          .put("resource_type", list.resourceType());
    }
    if (filter instanceof CohortFilter membership) {
      return fields.putAll(CohortSyntax.write(membership.cohort()));
    }
    FrequencyFilter frequency = (FrequencyFilter) filter;
    Span lookback = frequency.lookback();
    if (lookback != null) {
      fields.put("date_range_value", lookback.count()).put("date_range_unit", lookback.unit());
    }
    return fields
        .put("event", frequency.event())
        .put("value", frequency.count().number())
        .put("operator", frequency.count().test().words)
        .put("event_filters", frequency.filters(), FilterSyntax::write)
        .put("label", frequency.label());
  }

  static String opOf(Filter filter) {
    if (filter instanceof PropertyFilter test) {
      return Spelling.of(test.operator());
    }
    if (filter instanceof CohortFilter membership) {
      return membership.negated() ? NOT_IN_COHORT : IN_COHORT;
    }
    return filter instanceof ListFilter ? LIST_CONTAINS : FREQUENCY;
  }

  private static Filter test(OptionValue value) {
    value.allowOnly("op", "property", "value", "unit", "resource_type");
    Operator operator = value.get("op").choice(Operator.class);
    return new PropertyFilter(
        PropertySyntax.read(value.get("property")),
        PropertySyntax.resourceTypeIn(value),
        operator,
        OperandSyntax.read(operator, value));
  }

  private static Filter list(OptionValue value) {
    value.allowOnly("op", "property", "filters", "quantifier", "resource_type");
    OptionValue filters = value.get("filters");
    filters.require(!filters.items().isEmpty(), Code.TOO_FEW, "give at least one filter");
    return new ListFilter(
        Property.named(value.get("property").name()),
        PropertySyntax.resourceTypeIn(value),
        value.get("quantifier").choiceOr(Combinator.ANY),
        FiltersSyntax.readAll(filters, FilterPlace.LIST_ITEM));
  }

  private static Filter frequency(OptionValue value) {
    value.allowOnly(
        "op",
        "event",
        "value",
        "operator",
        "date_range_value",
        "date_range_unit",
        "event_filters",
        "label");
    OptionValue length = value.get("date_range_value");
    OptionValue unit = value.get("date_range_unit");
    OptionValue operator = value.get("operator");
    return new FrequencyFilter(
        value.get("event").name(),
        new Count(
            operator.optional(o -> o.as(COUNT_TEST)).flatMap(t -> t).orElse(Count.Test.AT_LEAST),
            value.get("value").notNegative()),
        length.isPresent() || unit.isPresent()
            ? new Span(length.atLeast(1), unit.choice(Unit.range(Unit.DAY, Unit.MONTH)))
            : null,
        FiltersSyntax.readAll(value.get("event_filters"), FilterPlace.GENERAL),
        value.get("label").orNull(OptionValue::name));
  }
}
