package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.Spelling;
import java.math.BigDecimal;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** Reads and writes a {@link Metric} as options spell it. */
final class MetricSyntax {
  private MetricSyntax() {}

  static Metric read(Node node) {
    if (!node.isObject()) {
      return new BareEvent(node.name());
    }
    if (node.has("formula")) {
      node.allowOnly("formula", "label");
      return new Formula(node.get("formula").name(), node.get("label").orNull(Node::name));
    }
    if (node.has("cohort")) {
      node.allowOnly("cohort", "name");
      Node cohort = node.get("cohort");
      cohort.require(!cohort.isObject(), Code.UNSUPPORTED, "a metric needs a saved cohort's id");
      return Metric.cohortSize(CohortSyntax.readIn(node));
    }
    return event(node);
  }

  static JsonNode write(Metric metric) {
    if (metric instanceof BareEvent bare) {
      return StringNode.valueOf(bare.event());
    }
    if (metric instanceof Formula formula) {
      return Fields.none()
          .put("formula", formula.expression())
          .put("label", formula.label())
          .toJson();
    }
    if (metric instanceof CohortMetric size) {
      return CohortSyntax.write(size.cohort()).toJson();
    }
    EventMetric event = (EventMetric) metric;
    Measurement measurement = event.measurement();
    Property property = measurement.property();
    return Fields.none()
        .put("event", event.event())
        .put("math", measurement.math())
        .put("property", property == null ? null : PropertySyntax.write(property))
        .put("per_user", measurement.perUser())
        .put("percentile_value", measurement.percentile())
        .put("segment_method", event.segmentMethod())
        .putAll(FiltersSyntax.write(event.filters()))
        .toJson();
  }

  /** Checks that the parts of a measurement, of a metric or of the whole report, go together. */
  static void check(MathType type, Node math, Node property, Node perUser, Node percentile) {
    if (!math.isSound()) {
      return;
    }
    String withMath = math.path() + " = " + Spelling.of(type);
    if (!type.takesProperty()) {
      Stream.of(property, perUser)
          .forEach(n -> n.require(!n.isPresent(), Code.CONFLICT, withMath + " takes none"));
      return;
    }
    requireFor(property, type.needsProperty(), withMath);
    requireFor(property, perUser.isPresent(), perUser.path());
    requireFor(perUser, type == MathType.HISTOGRAM, withMath);
    requireFor(percentile, type == MathType.PERCENTILE, withMath);
  }

  static void requireFor(Node node, boolean needed, String reason) {
    node.require(!needed || node.isPresent(), Code.MISSING_VALUE, reason + " needs it");
  }

  static BigDecimal percentile(Node node) {
    BigDecimal value = node.notNegative();
    node.require(value.doubleValue() <= 100, Code.INVALID_VALUE, "give a number from 0 to 100");
    return value;
  }

  private static EventMetric event(Node node) {
    node.allowOnly(
        "event",
        "math",
        "property",
        "per_user",
        "percentile_value",
        "filters",
        "filters_combinator",
        "segment_method");
    Node math = node.get("math");
    Node property = node.get("property");
    Node perUser = node.get("per_user");
    Node percentile = node.get("percentile_value");
    Measurement measurement =
        new Measurement(
            math.choiceOr(MathType.TOTAL),
            property.orNull(PropertySyntax::read),
            perUser.orNull(n -> n.choice(PerUser.class)),
            percentile.orNull(MetricSyntax::percentile));
    check(measurement.math(), math, property, perUser, percentile);
    return new EventMetric(
        node.get("event").name(),
        measurement,
        FiltersSyntax.readIn(node, FilterPlace.GENERAL),
        node.get("segment_method").orNull(n -> n.choice(EventMetric.SegmentMethod.class)));
  }
}
