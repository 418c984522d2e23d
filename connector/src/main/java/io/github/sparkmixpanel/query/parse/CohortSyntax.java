package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.query.Cohort;
import io.github.sparkmixpanel.query.CohortCriterion;
import io.github.sparkmixpanel.query.CohortDefinition;
import io.github.sparkmixpanel.query.Combinator;
import io.github.sparkmixpanel.query.DidEvent;
import io.github.sparkmixpanel.query.HasProperty;
import io.github.sparkmixpanel.query.Membership;
import io.github.sparkmixpanel.query.Operand;
import io.github.sparkmixpanel.query.PropertyType;
import java.util.List;

/** Reads and writes cohorts and their definitions as options spell them. */
final class CohortSyntax {
  private static final String ALL_OF = "all_of";
  private static final String ANY_OF = "any_of";

  private static final List<String> KINDS =
      List.of(
          ALL_OF,
          ANY_OF,
          "did_event",
          "did_not_do_event",
          "has_property",
          "property_is_set",
          "property_is_not_set",
          "in_cohort",
          "not_in_cohort");

  private CohortSyntax() {}

  /** Reads the {@code cohort} and {@code name} of a filter, a breakdown or a metric. */
  static Cohort readIn(OptionValue owner) {
    OptionValue cohort = owner.get("cohort");
    return (cohort.isObject() ? Cohort.of(definition(cohort)) : Cohort.saved(cohort.id()))
        .named(owner.get("name").optional(OptionValue::name).orElse(""));
  }

  static JsonFields write(Cohort cohort) {
    CohortDefinition definition = cohort.definition();
    JsonFields fields =
        JsonFields.none().put("name", cohort.name().isEmpty() ? null : cohort.name());
    return definition == null
        ? fields.put("cohort", cohort.id())
        : fields.put("cohort", write(definition));
  }

  private static JsonFields write(CohortCriterion criterion) {
    if (criterion instanceof CohortDefinition definition) {
      String field = definition.combinator() == Combinator.ALL ? ALL_OF : ANY_OF;
      return JsonFields.none().put(field, definition.criteria(), CohortSyntax::write);
    }
    if (criterion instanceof Membership member) {
      return JsonFields.none()
          .put(member.negated() ? "not_in_cohort" : "in_cohort", member.cohortId());
    }
    if (criterion instanceof HasProperty has) {
      return JsonFields.none()
          .put("has_property", has.name())
          .put("value", has.value().toJson())
          .put("operator", has.test())
          .put("property_type", has.type());
    }
    return DidEventSyntax.write((DidEvent) criterion);
  }

  private static CohortDefinition definition(OptionValue given) {
    boolean any = given.has(ANY_OF) && !given.has(ALL_OF);
    OptionValue list = only(given, any ? ANY_OF : ALL_OF);
    List<CohortCriterion> criteria = list.list(CohortSyntax::criterion);
    list.require(!criteria.isEmpty(), Code.TOO_FEW, "give all_of or any_of at least one criterion");
    return new CohortDefinition(any ? Combinator.ANY : Combinator.ALL, criteria);
  }

  private static CohortCriterion criterion(OptionValue given) {
    String kind = KINDS.stream().filter(given::has).findFirst().orElse("");
    return switch (kind) {
      case ALL_OF, ANY_OF -> definition(given);
      case "did_event" -> DidEventSyntax.did(given);
      case "did_not_do_event" -> DidEventSyntax.didNot(given);
      case "has_property" -> hasProperty(given);
      case "property_is_set" -> CohortCriterion.propertyIsSet(only(given, kind).name());
      case "property_is_not_set" -> CohortCriterion.propertyIsNotSet(only(given, kind).name());
      case "in_cohort" -> CohortCriterion.inCohort(only(given, kind).id());
      case "not_in_cohort" -> CohortCriterion.notInCohort(only(given, kind).id());
      default -> {
        given.expected("an object with one of " + String.join(", ", KINDS));
        yield CohortDefinition.allOf();
      }
    };
  }

  private static HasProperty hasProperty(OptionValue given) {
    given.allowOnly("has_property", "value", "operator", "property_type");
    return new HasProperty(
        given.get("has_property").name(),
        given.get("operator").choiceOr(HasProperty.Test.EQUALS),
        operand(given.get("value")),
        given.get("property_type").choiceOr(PropertyType.STRING));
  }

  private static Operand operand(OptionValue value) {
    if (value.json().isNumber()) {
      return new Operand.Amount(value.number());
    }
    if (value.json().isBoolean()) {
      return new Operand.Flag(value.flag());
    }
    return value.json().isArray() ? OperandSyntax.texts(value) : new Operand.Text(value.text());
  }

  private static OptionValue only(OptionValue given, String field) {
    given.allowOnly(field);
    return given.get(field);
  }
}
