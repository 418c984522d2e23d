package io.github.sparkmixpanel.client.report;

import static io.github.sparkmixpanel.client.table.ResultType.BIGINT;
import static io.github.sparkmixpanel.client.table.ResultType.BOOLEAN;
import static io.github.sparkmixpanel.client.table.ResultType.DOUBLE;
import static io.github.sparkmixpanel.client.table.ResultType.INT;
import static io.github.sparkmixpanel.client.table.ResultType.STRING;
import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the three kinds of flow. Mixpanel spells their keys in camel case or in snake case. */
record FlowReader(Mode mode, FlowSegments segments) implements ReplyReader {
  /** The kinds of flow. */
  enum Mode {
    SANKEY("flows_sankey", "steps"),
    PATHS("flows_top_paths", "flows"),
    TREE("flows", "trees");

    private final String queryType;
    private final String member;

    Mode(String queryType, String member) {
      this.queryType = queryType;
      this.member = member;
    }

    String queryType() {
      return queryType;
    }
  }

  /** Where each kind of report keeps its numbers. */
  private static final List<String> RESULTS = List.of("steps", "flows", "trees", "series", "data");

  private static final List<ResultColumn> NODE =
      List.of(
          INT.named("step"), STRING.named("event"), STRING.named("type"), BIGINT.named("count"));

  private static final List<ResultColumn> SANKEY =
      ResultColumn.concat(
          NODE,
          List.of(
              STRING.named("anchor_type"),
              BOOLEAN.named("is_custom_event"),
              DOUBLE.named("conversion_rate_change")));

  private static final List<ResultColumn> PATHS =
      ResultColumn.concat(List.of(INT.named("path_index")), NODE);

  private static final List<ResultColumn> TREE =
      List.of(
          INT.named("tree_index"),
          INT.named("depth"),
          STRING.named("path"),
          STRING.named("event"),
          STRING.named("type"),
          INT.named("step_number"),
          BIGINT.named("total_count"),
          BIGINT.named("drop_off_count"),
          BIGINT.named("converted_count"));

  @Override
  public List<ResultColumn> columns() {
    List<ResultColumn> own =
        switch (mode) {
          case SANKEY -> SANKEY;
          case PATHS -> PATHS;
          case TREE -> TREE;
        };
    return ResultColumn.concat(own, segments.columnsAfter(own));
  }

  @Override
  public Stream<RowValues> rows(ReplyNode reply) {
    Stream<ReplyNode> items = items(reply).stream();
    return switch (mode) {
      case SANKEY -> numbered(items, step -> nodes(step).flatMap(this::sankeyRows));
      case PATHS -> numbered(items.filter(this::isShown), this::path);
      case TREE -> numbered(items.filter(this::isShown).flatMap(this::trees), rows -> rows);
    };
  }

  @Override
  public Optional<String> caveat(ReplyNode reply) {
    Stream<ReplyNode> items = items(reply).stream();
    Stream<ReplyNode> holders = mode == Mode.SANKEY ? items.flatMap(FlowReader::nodes) : items;
    if (segments instanceof FlowSegments.Hidden hidden) {
      return holders.anyMatch(holder -> hasBreakdowns(holder) || hasSegments(holder))
          ? Optional.of("has segments that its rows do not name. " + hidden.advice())
          : Optional.empty();
    }
    return holders.anyMatch(holder -> hasBreakdowns(holder) && !isSplit(holder))
        ? Optional.of("has breakdowns in an unknown shape, so those rows are totals.")
        : Optional.empty();
  }

  /**
   * A flow that nobody took may lack its list. A reply that has numbers under another name is not
   * empty.
   */
  private List<ReplyNode> items(ReplyNode reply) {
    ReplyNode list = reply.get(mode.member);
    boolean hasResults = RESULTS.stream().anyMatch(name -> !reply.json().path(name).isEmpty());
    return hasResults ? list.items() : list.itemsIfAny();
  }

  private boolean isShown(ReplyNode holder) {
    return segments instanceof FlowSegments.Hidden || !FlowSegments.isOverall(holder);
  }

  private RowValues segmentsOf(ReplyNode holder) {
    return segments instanceof FlowSegments.Hidden
        ? RowValues.NONE
        : segments.cells(FlowSegments.of(holder));
  }

  /** A node that is broken down gives a row for each segment, and one for the users in none. */
  private Stream<RowValues> sankeyRows(ReplyNode node) {
    if (segments instanceof FlowSegments.Hidden || !isSplit(node)) {
      return Stream.of(node).filter(this::isShown).map(whole -> sankeyRow(node, whole));
    }
    List<ReplyNode> parts = node.get("breakdowns").items();
    long rest =
        requireNonNullElse(totalCount(node), 0L)
            - parts.stream()
                .filter(this::isShown)
                .mapToLong(part -> requireNonNullElse(totalCount(part), 0L))
                .sum();
    return Stream.concat(
        parts.stream().filter(this::isShown).map(part -> sankeyRow(node, part)),
        rest > 0
            ? Stream.of(sankeyNode(node, rest).and(null).then(segments.cells(List.of())))
            : Stream.empty());
  }

  private RowValues sankeyRow(ReplyNode node, ReplyNode part) {
    return sankeyNode(node, totalCount(part))
        .and(part.get("conversionRateChange", "conversion_rate_change").doubleOrNull())
        .then(segmentsOf(part));
  }

  private Stream<RowValues> path(ReplyNode flow) {
    return numbered(
            flow.get("flowSteps", "flow_steps").items().stream(),
            step -> Stream.of(node(step, totalCount(step))))
        .map(endingWith(segmentsOf(flow)));
  }

  /** Returns the rows of each tree. A root without a step only holds the real roots together. */
  private Stream<Stream<RowValues>> trees(ReplyNode tree) {
    ReplyNode root = tree.get("root");
    if (root.isAbsent()) {
      return Stream.empty();
    }
    boolean isStep = !root.get("step").isAbsent() || !root.get("event").isAbsent();
    Stream<ReplyNode> roots = isStep ? Stream.of(root) : root.get("children").itemsIfAny().stream();
    return roots.map(top -> subtree(top, 0, "").map(endingWith(segmentsOf(tree))));
  }

  /** Starts the rows of each item with the item's position. */
  private static <T> Stream<RowValues> numbered(
      Stream<T> items, Function<T, Stream<RowValues>> reader) {
    AtomicInteger position = new AtomicInteger();
    return items.flatMap(
        item -> reader.apply(item).map(RowValues.of(position.getAndIncrement())::then));
  }

  private static Function<RowValues, RowValues> endingWith(RowValues last) {
    return row -> row.then(last);
  }

  private static Stream<ReplyNode> nodes(ReplyNode step) {
    return step.fields().isEmpty() ? Stream.empty() : step.get("nodes").items().stream();
  }

  private static boolean hasSegments(ReplyNode holder) {
    return !holder.json().path("segments").isEmpty();
  }

  private static boolean hasBreakdowns(ReplyNode holder) {
    return !holder.json().path("breakdowns").isEmpty();
  }

  /** Returns whether it has breakdowns, each with its segments and its count. */
  private static boolean isSplit(ReplyNode node) {
    ReplyNode parts = node.get("breakdowns");
    return hasBreakdowns(node)
        && parts.json().isArray()
        && parts.items().stream().allMatch(part -> hasSegments(part) && totalCount(part) != null);
  }

  private static RowValues node(ReplyNode node, @Nullable Long count) {
    return RowValues.of(eventOf(node), node.get("type").textOrNull(), count);
  }

  private static RowValues sankeyNode(ReplyNode node, @Nullable Long count) {
    return node(node, count)
        .and(node.get("anchorType", "anchor_type").textOrNull())
        .and(node.get("isCustomEvent", "is_custom_event").booleanOrNull());
  }

  private static Stream<RowValues> subtree(ReplyNode node, int depth, String pathAbove) {
    ReplyNode step = node.get("step");
    String event = eventOf(step);
    String path = pathAbove + event;
    RowValues row =
        RowValues.of(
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

  private static String eventOf(ReplyNode step) {
    return CustomEvents.labelled(step.get("event").text(), step);
  }

  private static @Nullable Long totalCount(ReplyNode node) {
    return node.get("totalCount", "total_count").longOrNull();
  }
}
