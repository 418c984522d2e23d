package io.github.sparkmixpanel.query.compute.rules;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.query.FlowStep;
import io.github.sparkmixpanel.query.compute.EventMatcher;
import io.github.sparkmixpanel.query.compute.OptionScope;
import io.github.sparkmixpanel.query.parse.FlowGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import java.util.ArrayList;
import java.util.List;

/**
 * A flow's anchors, and the place of each step: those before an anchor, the anchor, those after.
 */
final class FlowShape {
  /** An anchor, at its place among all the steps. */
  record Anchor(EventMatcher event, String label, int place, int reverse, int forward) {}

  // A path has a node for each place: empty, or one of these marks and then the event's name.
  static final String NO_NODE = "";
  static final char ANCHOR = 'A';
  static final char EVENT = 'E';
  static final String DROP_OFF = "DDROPOFF";
  static final String UNCOMMON = "U$mp_uncommon_flows_events";

  private final List<Anchor> anchors = new ArrayList<>();
  private final int places;

  FlowShape(QuerySettings settings, OptionScope scope) {
    int next = 0;
    for (FlowStep step : settings.get(FlowGrammar.EVENT)) {
      int reverse = requireNonNullElse(step.reverse(), settings.get(FlowGrammar.REVERSE));
      int forward = requireNonNullElse(step.forward(), settings.get(FlowGrammar.FORWARD));
      anchors.add(
          new Anchor(
              scope.event(step.event(), step.filters()),
              requireNonNullElse(step.label(), step.event()),
              next + reverse,
              reverse,
              forward));
      next += reverse + 1 + forward;
    }
    places = next;
  }

  List<Anchor> anchors() {
    return anchors;
  }

  int places() {
    return places;
  }

  static String nameOf(String node) {
    return node.substring(1);
  }

  static String typeOf(String node) {
    if (node.equals(DROP_OFF) || node.equals(UNCOMMON)) {
      return node.equals(DROP_OFF) ? "DROPOFF" : "PRUNED";
    }
    return node.charAt(0) == ANCHOR ? "ANCHOR" : "NORMAL";
  }

  /** Says where a place lies, as seen from its anchor. */
  String anchorTypeAt(int place) {
    Anchor own =
        anchors.stream()
            .filter(anchor -> place <= anchor.place() + anchor.forward())
            .findFirst()
            .orElseThrow();
    return place == own.place()
        ? "NORMAL"
        : place < own.place() ? "RELATIVE_REVERSE" : "RELATIVE_FORWARD";
  }
}
