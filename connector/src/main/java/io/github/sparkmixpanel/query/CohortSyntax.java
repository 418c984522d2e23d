package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.QueryFault.Code;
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
  static Cohort readIn(Node owner) {
    Node cohort = owner.get("cohort");
    return (cohort.isObject() ? Cohort.of(definition(cohort)) : Cohort.saved(cohort.id()))
        .named(owner.get("name").optional(Node::name).orElse(""));
  }

  static Fields write(Cohort cohort) {
    CohortDefinition definition = cohort.definition();
    Fields fields = Fields.none().put("name", cohort.name().isEmpty() ? null : cohort.name());
    return definition == null
        ? fields.put("cohort", cohort.id())
        : fields.put("cohort", write(definition));
  }

  private static Fields write(CohortCriterion criterion) {
    if (criterion instanceof CohortDefinition definition) {
      String field = definition.combinator() == Combinator.ALL ? ALL_OF : ANY_OF;
      return Fields.none().put(field, definition.criteria(), CohortSyntax::write);
    }
    if (criterion instanceof Membership member) {
      return Fields.none().put(member.negated() ? "not_in_cohort" : "in_cohort", member.cohortId());
    }
    if (criterion instanceof HasProperty has) {
      return Fields.none()
          .put("has_property", has.name())
          .put("value", has.value().toJson())
          .put("operator", has.test())
          .put("property_type", has.type());
    }
    return DidEventSyntax.write((DidEvent) criterion);
  }

  private static CohortDefinition definition(Node node) {
    boolean any = node.has(ANY_OF) && !node.has(ALL_OF);
    Node list = only(node, any ? ANY_OF : ALL_OF);
    List<CohortCriterion> criteria = list.list(CohortSyntax::criterion);
    list.require(!criteria.isEmpty(), Code.TOO_FEW, "give all_of or any_of at least one criterion");
    return new CohortDefinition(any ? Combinator.ANY : Combinator.ALL, criteria);
  }

  private static CohortCriterion criterion(Node node) {
    String kind = KINDS.stream().filter(node::has).findFirst().orElse("");
    return switch (kind) {
      case ALL_OF, ANY_OF -> definition(node);
      case "did_event" -> DidEventSyntax.did(node);
      case "did_not_do_event" -> DidEventSyntax.didNot(node);
      case "has_property" -> hasProperty(node);
      case "property_is_set" -> CohortCriterion.propertyIsSet(only(node, kind).name());
      case "property_is_not_set" -> CohortCriterion.propertyIsNotSet(only(node, kind).name());
      case "in_cohort" -> CohortCriterion.inCohort(only(node, kind).id());
      case "not_in_cohort" -> CohortCriterion.notInCohort(only(node, kind).id());
      default -> {
        node.expected("an object with one of " + String.join(", ", KINDS));
        yield CohortDefinition.allOf();
      }
    };
  }

  private static HasProperty hasProperty(Node node) {
    node.allowOnly("has_property", "value", "operator", "property_type");
    return new HasProperty(
        node.get("has_property").name(),
        node.get("operator").choiceOr(HasProperty.Test.EQUALS),
        operand(node.get("value")),
        node.get("property_type").choiceOr(PropertyType.STRING));
  }

  private static Operand operand(Node value) {
    if (value.json().isNumber()) {
      return new Operand.Amount(value.number());
    }
    if (value.json().isBoolean()) {
      return new Operand.Flag(value.flag());
    }
    return value.json().isArray() ? OperandSyntax.texts(value) : new Operand.Text(value.text());
  }

  private static Node only(Node node, String field) {
    node.allowOnly(field);
    return node.get(field);
  }
}
