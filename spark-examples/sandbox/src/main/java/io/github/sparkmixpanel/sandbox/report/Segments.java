package io.github.sparkmixpanel.sandbox.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * A tree with a level for each breakdown. Every node has a running total of its own, because
 * uniques and averages of the parts do not add up to those of the whole.
 */
final class Segments<T> {
  private static final String OVERALL = "$overall";

  private final ReportScope scope;
  private final Supplier<T> newTotal;
  private final Node<T> root;
  private int leaves;

  private record Node<T>(T total, Map<String, Node<T>> children) {}

  Segments(ReportScope scope, Supplier<T> newTotal) {
    this.scope = scope;
    this.newTotal = newTotal;
    root = newNode();
  }

  /** The tallies that this event belongs in, from the overall one down to its own segment's. */
  List<T> totalsOf(Occurrence event) {
    List<T> totals = new ArrayList<>(List.of(root.total()));
    Node<T> node = root;
    boolean unseen = false;
    for (Breakdown breakdown : scope.breakdowns()) {
      String segment = breakdown.segmentOf(event);
      if (segment.equals(OVERALL)) {
        throw Unanswerable.notComputed("a segment named " + OVERALL);
      }
      unseen = !node.children().containsKey(segment);
      node = node.children().computeIfAbsent(segment, name -> newNode());
      totals.add(node.total());
    }
    if (unseen && ++leaves > scope.segmentLimit()) {
      throw Unanswerable.notComputed(
          "more segments than queryLimits.limit = " + scope.segmentLimit());
    }
    return totals;
  }

  T overall() {
    return root.total();
  }

  JsonNode toJson(Function<T, JsonNode> data) {
    return toJson(root, data);
  }

  private JsonNode toJson(Node<T> node, Function<T, JsonNode> data) {
    if (node.children().isEmpty()) {
      return data.apply(node.total());
    }
    ObjectNode level = JsonNodeFactory.instance.objectNode().set(OVERALL, data.apply(node.total()));
    node.children().forEach((segment, child) -> level.set(segment, toJson(child, data)));
    return level;
  }

  private Node<T> newNode() {
    return new Node<>(newTotal.get(), new TreeMap<>());
  }
}
