package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.BareEvent;
import io.github.sparkmixpanel.query.CohortMetric;
import io.github.sparkmixpanel.query.EventMetric;
import io.github.sparkmixpanel.query.Formula;
import io.github.sparkmixpanel.query.MathType;
import io.github.sparkmixpanel.query.Measurement;
import io.github.sparkmixpanel.query.Metric;
import io.github.sparkmixpanel.query.PerUser;
import io.github.sparkmixpanel.query.Property;
import java.math.BigDecimal;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** Reads and writes a {@link Metric} as options spell it. */
final class MetricSyntax {
  private MetricSyntax() {}

  static Metric read(OptionValue given) {
    if (!given.isObject()) {
      return new BareEvent(given.name());
    }
    if (given.has("formula")) {
      given.allowOnly("formula", "label");
      return new Formula(given.get("formula").name(), given.get("label").orNull(OptionValue::name));
    }
    if (given.has("cohort")) {
      given.allowOnly("cohort", "name");
      OptionValue cohort = given.get("cohort");
      cohort.require(!cohort.isObject(), Code.UNSUPPORTED, "a metric needs a saved cohort's id");
      return Metric.cohortSize(CohortSyntax.readIn(given));
    }
    return event(given);
  }

  static JsonNode write(Metric metric) {
    if (metric instanceof BareEvent bare) {
      return StringNode.valueOf(bare.event());
    }
    if (metric instanceof Formula formula) {
      return JsonFields.none()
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
    return JsonFields.none()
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
  static void check(
      MathType type,
      OptionValue math,
      OptionValue property,
      OptionValue perUser,
      OptionValue percentile) {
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

  static void requireFor(OptionValue given, boolean needed, String reason) {
    given.require(!needed || given.isPresent(), Code.MISSING_VALUE, reason + " needs it");
  }

  static BigDecimal percentile(OptionValue given) {
    BigDecimal value = given.notNegative();
    given.require(value.doubleValue() <= 100, Code.INVALID_VALUE, "give a number from 0 to 100");
    return value;
  }

  private static EventMetric event(OptionValue given) {
    given.allowOnly(
        "event",
        "math",
        "property",
        "per_user",
        "percentile_value",
        "filters",
        "filters_combinator",
        FiltersSyntax.FIRST_TIME,
        "segment_method");
    OptionValue math = given.get("math");
    OptionValue property = given.get("property");
    OptionValue perUser = given.get("per_user");
    OptionValue percentile = given.get("percentile_value");
    Measurement measurement =
        new Measurement(
            math.choiceOr(MathType.TOTAL),
            property.orNull(PropertySyntax::read),
            perUser.orNull(n -> n.choice(PerUser.class)),
            percentile.orNull(MetricSyntax::percentile));
    check(measurement.math(), math, property, perUser, percentile);
    return new EventMetric(
        given.get("event").name(),
        measurement,
        FiltersSyntax.readIn(given, FilterPlace.GENERAL),
        given.get("segment_method").orNull(n -> n.choice(EventMetric.SegmentMethod.class)));
  }
}
