package io.github.sparkmixpanel.report;

import static io.github.sparkmixpanel.report.ResultType.BIGINT;
import static io.github.sparkmixpanel.report.ResultType.BOOLEAN;
import static io.github.sparkmixpanel.report.ResultType.DOUBLE;
import static io.github.sparkmixpanel.report.ResultType.INT;
import static io.github.sparkmixpanel.report.ResultType.STRING;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the three kinds of flow. Mixpanel spells their keys in camel case or in snake case. */
final class FlowReaders {
  private static final List<ResultColumn> NODE =
      List.of(
          INT.named("step"), STRING.named("event"), STRING.named("type"), BIGINT.named("count"));

  static final ReplyReader SANKEY =
      new PlainReader(
          ResultColumn.concat(
              NODE,
              List.of(
                  STRING.named("anchor_type"),
                  BOOLEAN.named("is_custom_event"),
                  DOUBLE.named("conversion_rate_change"))),
          reply ->
              numbered(
                  reply.get("steps").items(),
                  step -> step.get("nodes").items().stream().map(FlowReaders::sankeyNode)));

  static final ReplyReader PATHS =
      new PlainReader(
          ResultColumn.concat(List.of(INT.named("path_index")), NODE),
          reply -> numbered(reply.get("flows").items(), FlowReaders::path));

  static final ReplyReader TREE =
      new PlainReader(
          List.of(
              INT.named("tree_index"),
              INT.named("depth"),
              STRING.named("path"),
              STRING.named("event"),
              STRING.named("type"),
              INT.named("step_number"),
              BIGINT.named("total_count"),
              BIGINT.named("drop_off_count"),
              BIGINT.named("converted_count")),
          reply ->
              numbered(
                  reply.get("trees").items().stream().flatMap(FlowReaders::roots).toList(),
                  root -> subtree(root, 0, "")));

  private FlowReaders() {}

  /** Opens the rows of each item with the item's position. */
  private static Stream<Cells> numbered(
      List<ReplyNode> items, Function<ReplyNode, Stream<Cells>> reader) {
    return IntStream.range(0, items.size())
        .boxed()
        .flatMap(i -> reader.apply(items.get(i)).map(Cells.of(i)::then));
  }

  private static Cells node(ReplyNode node) {
    return Cells.of(node.get("event").text(), node.get("type").textOrNull(), totalCount(node));
  }

  private static Cells sankeyNode(ReplyNode node) {
    return node(node)
        .and(node.get("anchorType", "anchor_type").textOrNull())
        .and(node.get("isCustomEvent", "is_custom_event").booleanOrNull())
        .and(node.get("conversionRateChange", "conversion_rate_change").doubleOrNull());
  }

  private static Stream<Cells> path(ReplyNode flow) {
    return numbered(flow.get("flowSteps", "flow_steps").items(), step -> Stream.of(node(step)));
  }

  /** A root without a step only holds the real roots together. */
  private static Stream<ReplyNode> roots(ReplyNode tree) {
    ReplyNode root = tree.get("root");
    return root.get("step").isAbsent() ? root.get("children").items().stream() : Stream.of(root);
  }

  private static Stream<Cells> subtree(ReplyNode node, int depth, String pathAbove) {
    ReplyNode step = node.get("step");
    String event = step.get("event").text();
    String path = pathAbove + event;
    Cells row =
        Cells.of(
            depth,
            path,
            event,
            step.get("type").textOrNull(),
            step.get("stepNumber", "step_number").intOrNull(),
            totalCount(node),
            node.get("dropOffTotalCount", "drop_off_total_count").longOrNull(),
            node.get("convertedTotalCount", "converted_total_count").longOrNull());
    return Stream.concat(
        Stream.of(row),
        node.get("children").itemsIfAny().stream()
            .flatMap(child -> subtree(child, depth + 1, path + " > ")));
  }

  private static @Nullable Long totalCount(ReplyNode node) {
    return node.get("totalCount", "total_count").longOrNull();
  }
}
