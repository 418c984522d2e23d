package io.github.sparkmixpanel.query.compute.rules;

import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserState;
import java.util.Arrays;
import java.util.List;

/** One pass of a user through a flow, from its first anchor. */
final class FlowPath {
  private final FlowShape shape;
  private final UserEvent entry;
  private final String[] nodes;
  private int anchorsReached;
  private int stepsSinceAnchor;

  /** The trail has the names of the latest events, oldest first. */
  FlowPath(FlowShape shape, UserEvent entry, List<String> trail) {
    this.shape = shape;
    this.entry = entry;
    this.nodes = new String[shape.places()];
    Arrays.fill(nodes, FlowShape.NO_NODE);
    stepsSinceAnchor = trail.size();
    reachAnchor(trail);
  }

  UserEvent entry() {
    return entry;
  }

  boolean hasAllAnchors() {
    return anchorsReached == shape.anchors().size();
  }

  boolean isComplete() {
    return hasAllAnchors() && !hasRoomAfterAnchor();
  }

  boolean awaits(UserState user, UserEvent event) {
    return !hasAllAnchors() && shape.anchors().get(anchorsReached).event().matches(user, event);
  }

  /** The steps before an anchor are the last ones since the anchor before, set against it. */
  void reachAnchor(List<String> trail) {
    FlowShape.Anchor anchor = shape.anchors().get(anchorsReached++);
    nodes[anchor.place()] = FlowShape.ANCHOR + anchor.label();
    for (int back = 1; back <= Math.min(anchor.reverse(), stepsSinceAnchor); back++) {
      nodes[anchor.place() - back] = FlowShape.EVENT + trail.get(trail.size() - back);
    }
    stepsSinceAnchor = 0;
  }

  void addStep(String name) {
    if (hasRoomAfterAnchor()) {
      nodes[latestAnchor().place() + 1 + stepsSinceAnchor] = FlowShape.EVENT + name;
    }
    stepsSinceAnchor++;
  }

  /** Returns the nodes, with a drop-off where the next step or anchor would have been. */
  List<String> end() {
    if (hasRoomAfterAnchor()) {
      nodes[latestAnchor().place() + 1 + stepsSinceAnchor] = FlowShape.DROP_OFF;
    } else if (!hasAllAnchors()) {
      nodes[shape.anchors().get(anchorsReached).place()] = FlowShape.DROP_OFF;
    }
    return List.of(nodes);
  }

  private boolean hasRoomAfterAnchor() {
    return stepsSinceAnchor < latestAnchor().forward();
  }

  private FlowShape.Anchor latestAnchor() {
    return shape.anchors().get(anchorsReached - 1);
  }
}
