package io.github.sparkmixpanel.query.parse;

import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.query.Exclusion;
import io.github.sparkmixpanel.query.Filters;
import io.github.sparkmixpanel.query.FlowStep;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.FunnelStep;
import io.github.sparkmixpanel.query.HoldingConstant;
import io.github.sparkmixpanel.query.RetentionEvent;
import tools.jackson.databind.JsonNode;

/** Reads and writes the parts of funnels, retention and flows. Each is a name or an object. */
final class StepSyntax {
  static final int MAX_FLOW_STEPS = 5;

  private StepSyntax() {}

  static FunnelStep funnelStep(OptionValue value) {
    if (!value.isObject()) {
      return FunnelStep.of(value.name());
    }
    value.allowOnly(
        "event", "label", "filters", "filters_combinator", FiltersSyntax.FIRST_TIME, "order");
    return new FunnelStep(
        value.get("event").name(),
        FiltersSyntax.readIn(value, FilterPlace.GENERAL),
        value.get("label").orNull(OptionValue::name),
        value.get("order").orNull(order -> order.choice(FunnelQuery.Order.class)));
  }

  static Exclusion exclusion(OptionValue value) {
    if (!value.isObject()) {
      return Exclusion.of(value.name());
    }
    value.allowOnly("event", "from_step", "to_step");
    return new Exclusion(
        value.get("event").name(),
        value.get("from_step").optional(step -> step.atLeast(0)).orElse(0),
        value.get("to_step").orNull(step -> step.atLeast(0)));
  }

  static HoldingConstant holdingConstant(OptionValue value) {
    if (!value.isObject()) {
      return HoldingConstant.of(value.name());
    }
    value.allowOnly("property", "resource_type");
    return new HoldingConstant(value.get("property").name(), PropertySyntax.resourceTypeIn(value));
  }

  static RetentionEvent retentionEvent(OptionValue option) {
    OptionValue value = option.only("event");
    if (!value.isObject()) {
      return RetentionEvent.of(value.name());
    }
    value.allowOnly("event", "filters", "filters_combinator", FiltersSyntax.FIRST_TIME);
    return new RetentionEvent(
        value.get("event").name(), FiltersSyntax.readIn(value, FilterPlace.GENERAL));
  }

  static FlowStep flowStep(OptionValue value) {
    if (!value.isObject()) {
      return FlowStep.of(value.name());
    }
    value.allowOnly(
        "event",
        "forward",
        "reverse",
        "label",
        "filters",
        "filters_combinator",
        FiltersSyntax.FIRST_TIME,
        "session_event");
    String event = value.get("event").name();
    OptionValue session = value.get("session_event");
    FlowStep.SessionEvent edge = session.orNull(n -> n.choice(FlowStep.SessionEvent.class));
    if (edge != null) {
      session.require(
          event.equals(edge.eventName()), Code.CONFLICT, "it needs the event " + edge.eventName());
    }
    return new FlowStep(
        event,
        FiltersSyntax.readIn(value, FilterPlace.FLOW_STEP),
        value.get("label").orNull(OptionValue::name),
        value.get("forward").orNull(steps -> steps.whole(0, MAX_FLOW_STEPS)),
        value.get("reverse").orNull(steps -> steps.whole(0, MAX_FLOW_STEPS)),
        edge);
  }

  static JsonNode write(FunnelStep step) {
    return event(step.event(), step.filters())
        .put("label", step.label())
        .put("order", step.order())
        .toJson();
  }

  static JsonNode write(Exclusion exclusion) {
    return event(exclusion.event(), Filters.NONE)
        .put("from_step", exclusion.fromStep())
        .put("to_step", exclusion.toStep())
        .toJson();
  }

  static JsonNode write(HoldingConstant constant) {
    return JsonFields.none()
        .put("property", constant.property())
        .put("resource_type", constant.resourceType())
        .toJson();
  }

  static JsonNode write(RetentionEvent event) {
    return event(event.event(), event.filters()).toJson();
  }

  static JsonNode write(FlowStep step) {
    return event(step.event(), step.filters())
        .put("label", step.label())
        .put("forward", step.forward())
        .put("reverse", step.reverse())
        .put("session_event", step.sessionEvent())
        .toJson();
  }

  private static JsonFields event(String name, Filters filters) {
    return JsonFields.none().put("event", name).putAll(FiltersSyntax.write(filters));
  }
}
