package io.github.sparkmixpanel.query.encode;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.query.Cohort;
import io.github.sparkmixpanel.query.CohortCriterion;
import io.github.sparkmixpanel.query.CohortDefinition;
import io.github.sparkmixpanel.query.DidEvent;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.HasProperty;
import io.github.sparkmixpanel.query.Membership;
import io.github.sparkmixpanel.query.parse.JsonFields;

/** Encodes a cohort for Mixpanel. An instance numbers the behaviours of one definition. */
final class CohortEncoder {
  private final JsonFields behaviors = JsonFields.none();

  private CohortEncoder() {}

  static JsonFields of(Cohort cohort, boolean negated) {
    JsonFields fields = JsonFields.none().put("name", cohort.name()).put("negated", negated);
    CohortDefinition definition = cohort.definition();
    if (definition == null) {
      return fields.put("id", cohort.id());
    }
    CohortEncoder encoder = new CohortEncoder();
    return fields.put(
        "raw_cohort",
        JsonFields.none()
            .put("selector", encoder.selector(definition))
            .put("behaviors", encoder.behaviors));
  }

  private JsonFields selector(CohortCriterion criterion) {
    if (criterion instanceof CohortDefinition definition) {
      return JsonFields.none()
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

  private static JsonFields leaf(String property, String operator) {
    return JsonFields.none().put("property", property).put("operator", operator);
  }

  private static JsonFields behavior(DidEvent did) {
    JsonFields events = JsonFields.none().put("event", did.event());
    if (!did.filters().isEmpty()) {
      events.put(
          "selector",
          JsonFields.none()
              .put("operator", "and")
              .put("children", did.filters(), CohortEncoder::filter));
    }
    JsonFields count = JsonFields.none().put("event_selector", events).put("type", "absolute");
    DidEvent.Aggregate aggregate = did.aggregate();
    if (aggregate != null) {
      count
          .put("aggregationOperator", aggregate.aggregation())
          .put("property", aggregate.property());
    }
    JsonFields behavior = JsonFields.none().put("count", count);
    return did.window() instanceof DidEvent.Recent recent
        ? behavior.put("window", recent.span().toJson())
        : behavior.putAll(((DidEvent.Dates) requireNonNull(did.window())).toFields());
  }

  private static JsonFields filter(Filter filter) {
    JsonFields fields = FilterEncoder.of(filter);
    return fields.toJson().hasNonNull("filterValue") ? fields : fields.without("filterValue");
  }
}
