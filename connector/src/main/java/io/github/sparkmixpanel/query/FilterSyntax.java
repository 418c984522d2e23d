package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Spelling;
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
  static Optional<Filter> read(Node node) {
    if (!node.isObject()) {
      node.expected("a SQL predicate, or an object with an op");
    }
    return node.get("op")
        .as(OP)
        .map(
            op ->
                switch (op) {
                  case IN_COHORT, NOT_IN_COHORT -> {
                    node.allowOnly("op", "cohort", "name");
                    yield new CohortFilter(CohortSyntax.readIn(node), op.equals(NOT_IN_COHORT));
                  }
                  case LIST_CONTAINS -> list(node);
                  case FREQUENCY -> frequency(node);
                  default -> test(node);
                });
  }

  static Fields write(Filter filter) {
    Fields fields = Fields.none().put("op", opOf(filter));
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

  private static Filter test(Node node) {
    node.allowOnly("op", "property", "value", "unit", "resource_type");
    Operator operator = node.get("op").choice(Operator.class);
    return new PropertyFilter(
        PropertySyntax.read(node.get("property")),
        PropertySyntax.resourceTypeIn(node),
        operator,
        OperandSyntax.read(operator, node));
  }

  private static Filter list(Node node) {
    node.allowOnly("op", "property", "filters", "quantifier", "resource_type");
    Node filters = node.get("filters");
    filters.require(!filters.items().isEmpty(), Code.TOO_FEW, "give at least one filter");
    return new ListFilter(
        Property.named(node.get("property").name()),
        PropertySyntax.resourceTypeIn(node),
        node.get("quantifier").choiceOr(Combinator.ANY),
        FiltersSyntax.readAll(filters, FilterPlace.LIST_ITEM));
  }

  private static Filter frequency(Node node) {
    node.allowOnly(
        "op",
        "event",
        "value",
        "operator",
        "date_range_value",
        "date_range_unit",
        "event_filters",
        "label");
    Node length = node.get("date_range_value");
    Node unit = node.get("date_range_unit");
    Node operator = node.get("operator");
    return new FrequencyFilter(
        node.get("event").name(),
        new Count(
            operator.optional(o -> o.as(COUNT_TEST)).flatMap(t -> t).orElse(Count.Test.AT_LEAST),
            node.get("value").notNegative()),
        length.isPresent() || unit.isPresent()
            ? new Span(length.atLeast(1), unit.choice(Unit.range(Unit.DAY, Unit.MONTH)))
            : null,
        FiltersSyntax.readAll(node.get("event_filters"), FilterPlace.GENERAL),
        node.get("label").orNull(Node::name));
  }
}
