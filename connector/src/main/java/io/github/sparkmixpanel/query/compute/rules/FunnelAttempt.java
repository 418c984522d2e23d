package io.github.sparkmixpanel.query.compute.rules;

import io.github.sparkmixpanel.query.Attribution;
import io.github.sparkmixpanel.query.compute.PropertyValues;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.support.json.Json;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One pass of a user through a funnel. */
final class FunnelAttempt {
  private final List<UserEvent> events = new ArrayList<>();
  private final BitSet filled = new BitSet();
  private final List<Integer> steps = new ArrayList<>();
  private final long number;

  /** A user's attempts are numbered in the order of their entries. */
  FunnelAttempt(long number) {
    this.number = number;
  }

  boolean beganBefore(FunnelAttempt other) {
    return number < other.number;
  }

  void fill(int step, UserEvent event) {
    steps.add(step);
    filled.set(step);
    events.add(event);
  }

  BitSet filled() {
    return filled;
  }

  /** Returns the event of each step that was reached, in the order of reaching them. */
  List<UserEvent> events() {
    return events;
  }

  int reached() {
    return events.size();
  }

  UserEvent entry() {
    return events.get(0);
  }

  UserEvent latest() {
    return events.get(reached() - 1);
  }

  /**
   * Returns the properties that filters and breakdowns see. A step that was not reached has none.
   */
  JsonNode attributed(Attribution attribution) {
    if (attribution.kind() == Attribution.Kind.STEP) {
      int position = steps.indexOf(attribution.step() - 1);
      return position < 0 ? Json.object() : events.get(position).properties();
    }
    if (reached() == 1) {
      return entry().properties();
    }
    ObjectNode values = Json.object();
    for (UserEvent event : events) {
      event
          .properties()
          .forEachEntry(
              (name, value) -> {
                if (PropertyValues.isSet(value)
                    && (attribution.kind() == Attribution.Kind.LAST || !values.has(name))) {
                  values.set(name, value);
                }
              });
    }
    return values;
  }
}
