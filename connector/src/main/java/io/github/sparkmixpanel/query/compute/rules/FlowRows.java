package io.github.sparkmixpanel.query.compute.rules;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.partitioningBy;

import io.github.sparkmixpanel.query.FlowQuery;
import io.github.sparkmixpanel.query.compute.Cell;
import io.github.sparkmixpanel.query.compute.Tally;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the rows of each of a flow's modes from the counts of its paths. */
record FlowRows(FlowShape shape, FlowQuery.Mode mode, int breakdowns) {
  private static final int TOP_PATHS = 50;

  private record Node(int place, String node) {
    String name() {
      return FlowShape.nameOf(node);
    }

    String type() {
      return FlowShape.typeOf(node);
    }
  }

  private record Route(List<String> segment, List<Node> nodes, long count) {}

  /** What several routes have in common, and those routes. */
  private record Branch<K>(K key, List<Route> routes) {
    long count() {
      return routes.stream().mapToLong(Route::count).sum();
    }
  }

  Stream<List<@Nullable Object>> of(Map<Cell, Tally> cells) {
    List<Route> routes =
        cells.entrySet().stream()
            .map(cell -> routeOf(cell.getKey().labels(), cell.getValue().count()))
            .toList();
    return switch (mode) {
      case SANKEY ->
          IntStream.range(0, shape.places()).boxed().flatMap(place -> sankey(place, routes));
      case PATHS -> paths(routes);
      case TREE -> trees(routes);
    };
  }

  private Route routeOf(List<String> labels, long count) {
    List<Node> nodes =
        IntStream.range(0, shape.places())
            .mapToObj(place -> new Node(place, labels.get(breakdowns + place)))
            .filter(node -> !node.node().equals(FlowShape.NO_NODE))
            .toList();
    return new Route(labels.subList(0, breakdowns), nodes, count);
  }

  private Stream<List<@Nullable Object>> sankey(int place, List<Route> routes) {
    return branches(
            routes, route -> route.nodes().stream().filter(node -> node.place() == place).findAny())
        .flatMap(
            node ->
                bySegment(node.routes())
                    .map(
                        segment ->
                            new RowBuilder()
                                .addAll(
                                    List.of(
                                        place,
                                        node.key().name(),
                                        node.key().type(),
                                        segment.count(),
                                        shape.anchorTypeAt(place),
                                        false))
                                .add(null)
                                .addAll(segment.key())
                                .build()));
  }

  private Stream<List<@Nullable Object>> paths(List<Route> routes) {
    List<Route> top =
        bySegment(routes)
            .flatMap(
                segment ->
                    branches(segment.routes(), route -> Optional.of(route.nodes()))
                        .limit(TOP_PATHS))
            .map(path -> path.routes().get(0))
            .toList();
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (int index = 0; index < top.size(); index++) {
      Route path = top.get(index);
      for (int step = 0; step < path.nodes().size(); step++) {
        Node node = path.nodes().get(step);
        rows.add(
            new RowBuilder()
                .addAll(List.of(index, step, node.name(), node.type(), path.count()))
                .addAll(path.segment())
                .build());
      }
    }
    return rows.stream();
  }

  private Stream<List<@Nullable Object>> trees(List<Route> routes) {
    List<Branch<Node>> roots =
        bySegment(routes).flatMap(segment -> children(segment.routes(), 0)).toList();
    return IntStream.range(0, roots.size())
        .boxed()
        .flatMap(index -> tree(index, roots.get(index), 0, ""));
  }

  /** A drop-off is no node of a tree, but a count of the node before it. */
  private Stream<List<@Nullable Object>> tree(
      int index, Branch<Node> branch, int depth, String above) {
    Node node = branch.key();
    String path = above + node.name();
    Map<Boolean, List<Branch<Node>>> byDropOff =
        children(branch.routes(), depth + 1)
            .collect(partitioningBy(child -> child.key().node().equals(FlowShape.DROP_OFF)));
    long dropped = requireNonNull(byDropOff.get(true)).stream().mapToLong(Branch::count).sum();
    List<@Nullable Object> row =
        new RowBuilder()
            .addAll(
                List.of(
                    index,
                    depth,
                    path,
                    node.name(),
                    node.type(),
                    node.place(),
                    branch.count(),
                    dropped,
                    branch.count() - dropped))
            .addAll(branch.routes().get(0).segment())
            .build();
    return Stream.concat(
        Stream.of(row),
        requireNonNull(byDropOff.get(false)).stream()
            .flatMap(child -> tree(index, child, depth + 1, path + " > ")));
  }

  private static Stream<Branch<Node>> children(List<Route> routes, int depth) {
    return branches(routes, route -> route.nodes().stream().skip(depth).findFirst());
  }

  private static Stream<Branch<List<String>>> bySegment(List<Route> routes) {
    return branches(routes, route -> Optional.of(route.segment()));
  }

  /** Groups the routes that have a key, with the commonest first and ties by name. */
  private static <K> Stream<Branch<K>> branches(
      List<Route> routes, Function<Route, Optional<K>> keyOf) {
    Map<K, List<Route>> groups = new HashMap<>();
    routes.forEach(
        route ->
            keyOf
                .apply(route)
                .ifPresent(
                    key -> groups.computeIfAbsent(key, any -> new ArrayList<>()).add(route)));
    return groups.entrySet().stream()
        .map(group -> new Branch<>(group.getKey(), group.getValue()))
        .sorted(
            Comparator.<Branch<K>>comparingLong(branch -> -branch.count())
                .thenComparing(branch -> branch.key().toString()));
  }
}
