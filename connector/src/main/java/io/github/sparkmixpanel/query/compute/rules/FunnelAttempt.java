package io.github.sparkmixpanel.query.compute.rules;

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

  void fill(int step, UserEvent event) {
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

  /** Returns each property's first value that is set. Filters and breakdowns see these. */
  JsonNode attributed() {
    if (reached() == 1) {
      return entry().properties();
    }
    ObjectNode first = Json.object();
    for (UserEvent event : events) {
      event
          .properties()
          .forEachEntry(
              (name, value) -> {
                if (PropertyValues.isSet(value)) {
                  first.putIfAbsent(name, value);
                }
              });
    }
    return first;
  }
}
