package io.github.sparkmixpanel.query;

import static java.util.Objects.requireNonNull;

/** Spells a cohort for Mixpanel. An instance numbers the behaviours of one definition. */
final class CohortWire {
  private final Fields behaviors = Fields.none();

  private CohortWire() {}

  static Fields of(Cohort cohort, boolean negated) {
    Fields fields = Fields.none().put("name", cohort.name()).put("negated", negated);
    CohortDefinition definition = cohort.definition();
    if (definition == null) {
      return fields.put("id", cohort.id());
    }
    CohortWire wire = new CohortWire();
    return fields.put(
        "raw_cohort",
        Fields.none().put("selector", wire.selector(definition)).put("behaviors", wire.behaviors));
  }

  private Fields selector(CohortCriterion criterion) {
    if (criterion instanceof CohortDefinition definition) {
      return Fields.none()
          .put("operator", definition.combinator().sql())
          .put("children", definition.criteria(), this::selector);
    }
    if (criterion instanceof Membership member) {
      return leaf("cohort", member.negated() ? "not in" : "in").put("value", member.cohortId());
    }
    if (criterion instanceof HasProperty has) {
      return leaf("user", has.test().symbol)
          .put("value", has.name())
          .put("operand", has.value().toJson())
          .put("type", has.type());
    }
    DidEvent did = (DidEvent) criterion;
    String name = "bhvr_" + behaviors.toJson().size();
    behaviors.put(name, behavior(did));
    return leaf("behaviors", did.count().test().symbol)
        .put("value", name)
        .put("operand", did.count().number());
  }

  private static Fields leaf(String property, String operator) {
    return Fields.none().put("property", property).put("operator", operator);
  }

  private static Fields behavior(DidEvent did) {
    Fields events = Fields.none().put("event", did.event());
    if (!did.filters().isEmpty()) {
      events.put(
          "selector",
          Fields.none().put("operator", "and").put("children", did.filters(), CohortWire::filter));
    }
    Fields count = Fields.none().put("event_selector", events).put("type", "absolute");
    DidEvent.Aggregate aggregate = did.aggregate();
    if (aggregate != null) {
      count
          .put("aggregationOperator", aggregate.aggregation())
          .put("property", aggregate.property());
    }
    Fields behavior = Fields.none().put("count", count);
    return did.window() instanceof DidEvent.Recent recent
        ? behavior.put("window", recent.span().toJson())
        : behavior.putAll(((DidEvent.Dates) requireNonNull(did.window())).toFields());
  }

  private static Fields filter(Filter filter) {
    Fields fields = FilterWire.of(filter);
    return fields.toJson().hasNonNull("filterValue") ? fields : fields.without("filterValue");
  }
}
