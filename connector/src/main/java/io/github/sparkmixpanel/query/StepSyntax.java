package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.QueryFault.Code;
import tools.jackson.databind.JsonNode;

/** Reads and writes the parts of funnels, retention and flows. Each is a name or an object. */
final class StepSyntax {
  static final int MAX_FLOW_STEPS = 5;

  private StepSyntax() {}

  static FunnelStep funnelStep(Node node) {
    if (!node.isObject()) {
      return FunnelStep.of(node.name());
    }
    node.allowOnly("event", "label", "filters", "filters_combinator", "order");
    return new FunnelStep(
        node.get("event").name(),
        FiltersSyntax.readIn(node, FilterPlace.GENERAL),
        node.get("label").orNull(Node::name),
        node.get("order").orNull(order -> order.choice(FunnelQuery.Order.class)));
  }

  static Exclusion exclusion(Node node) {
    if (!node.isObject()) {
      return Exclusion.of(node.name());
    }
    node.allowOnly("event", "from_step", "to_step");
    return new Exclusion(
        node.get("event").name(),
        node.get("from_step").optional(step -> step.atLeast(0)).orElse(0),
        node.get("to_step").orNull(step -> step.atLeast(0)));
  }

  static HoldingConstant holdingConstant(Node node) {
    if (!node.isObject()) {
      return HoldingConstant.of(node.name());
    }
    node.allowOnly("property", "resource_type");
    return new HoldingConstant(node.get("property").name(), PropertySyntax.resourceTypeIn(node));
  }

  static RetentionEvent retentionEvent(Node option) {
    Node node = option.only("event");
    if (!node.isObject()) {
      return RetentionEvent.of(node.name());
    }
    node.allowOnly("event", "filters", "filters_combinator");
    return new RetentionEvent(
        node.get("event").name(), FiltersSyntax.readIn(node, FilterPlace.GENERAL));
  }

  static FlowStep flowStep(Node node) {
    if (!node.isObject()) {
      return FlowStep.of(node.name());
    }
    node.allowOnly(
        "event", "forward", "reverse", "label", "filters", "filters_combinator", "session_event");
    String event = node.get("event").name();
    Node session = node.get("session_event");
    FlowStep.SessionEvent edge = session.orNull(n -> n.choice(FlowStep.SessionEvent.class));
    if (edge != null) {
      session.require(
          event.equals(edge.eventName()), Code.CONFLICT, "it needs the event " + edge.eventName());
    }
    return new FlowStep(
        event,
        FiltersSyntax.readIn(node, FilterPlace.FLOW_STEP),
        node.get("label").orNull(Node::name),
        node.get("forward").orNull(steps -> steps.whole(0, MAX_FLOW_STEPS)),
        node.get("reverse").orNull(steps -> steps.whole(0, MAX_FLOW_STEPS)),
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
    return Fields.none()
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

  private static Fields event(String name, Filters filters) {
    return Fields.none().put("event", name).putAll(FiltersSyntax.write(filters));
  }
}
