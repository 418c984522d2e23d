package io.github.sparkmixpanel.spark.write;

import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.compat.PlanNode;
import io.github.sparkmixpanel.spark.compat.PlanNode.PlanColumn;
import io.github.sparkmixpanel.spark.read.column.OriginColumns;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Follows a frame's columns down its plan, to tell those that Mixpanel supplied for the row's own
 * event or profile from those that were computed, or joined from another row.
 */
public final class ColumnOrigins {
  public static final String ORIGINAL_ID = "original_event_id";

  /**
   * The columns taken to be Mixpanel's when the source, such as a Parquet file, does not tell:
   * those in which versions of a record differ, and the names that Mixpanel reserves.
   */
  private static final Pattern MIXPANELS_NAMES =
      Pattern.compile("properties|last_seen|" + ORIGINAL_ID + "|(\\$|mp_).*");

  /** A column of a leaf of the plan. */
  private record Origin(PlanNode leaf, String column) {}

  private final PlanNode plan;
  private final List<PlanColumn> columns;
  private final boolean areEvents;

  /** The leaves that the rows' ids come from, one for each side of a union; none if computed. */
  private final List<PlanNode> sources;

  public ColumnOrigins(PlanNode plan) {
    this.plan = plan;
    this.columns = plan.output();
    this.areEvents = column("event_id").isPresent();
    String id = areEvents ? "event_id" : "distinct_id";
    this.sources = column(id).map(found -> leavesOf(found, id)).orElse(List.of());
  }

  /**
   * Returns the columns that Mixpanel supplied. There are none if the rows mix projects or kinds of
   * group, where one id can mean two records.
   */
  public Set<String> supplied() {
    long scopes =
        sources.stream()
            .flatMap(leaf -> MixpanelLeaves.table(leaf).flatMap(MixpanelTable::idScope).stream())
            .distinct()
            .count();
    return scopes > 1
        ? Set.of()
        : columns.stream().filter(this::isSupplied).map(PlanColumn::name).collect(toSet());
  }

  /** Returns whether the metadata column of the rows' own events can be selected. */
  public boolean offersOriginalIds() {
    List<PlanColumn> offered = originalIdsOf(plan);
    return areEvents
        && sources.size() == 1
        && offered.size() == 1
        && originalIdsOf(sources.get(0)).containsAll(offered);
  }

  private boolean isSupplied(PlanColumn column) {
    Optional<String> name = trace(plan, column).stream().findFirst().map(Origin::column);
    // Records of two projects are never versions of one.
    if (name.isEmpty()
        || name.get().equals(OriginColumns.PROJECT_ID.name())
        || !leavesOf(column, name.get()).equals(sources)
        || sources.isEmpty()) {
      return false;
    }
    // Only an identity merge changes an event's distinct_id, and the original id shows whether
    // there was one.
    return sources.stream().allMatch(this::readsMixpanel)
        || MIXPANELS_NAMES.matcher(name.get()).matches()
        || (name.get().equals("distinct_id") && column(ORIGINAL_ID).isPresent());
  }

  /** A stream's leaf has no table, but only events are streamed. */
  private boolean readsMixpanel(PlanNode leaf) {
    String wanted = MixpanelTable.nameOf(areEvents ? Resource.EVENTS : Resource.PROFILES);
    return MixpanelLeaves.table(leaf)
        .map(table -> table.name().equals(wanted))
        .orElseGet(
            () ->
                areEvents
                    && leaf.isStreaming()
                    && MixpanelLeaves.batches(leaf).findAny().isPresent());
  }

  /** Returns the leaves that a column comes from, if it is the one of this name in each. */
  private List<PlanNode> leavesOf(PlanColumn column, String name) {
    List<Origin> origins = trace(plan, column);
    return origins.stream().allMatch(origin -> origin.column().equalsIgnoreCase(name))
        ? origins.stream().map(Origin::leaf).toList()
        : List.of();
  }

  private Optional<PlanColumn> column(String name) {
    return columns.stream().filter(column -> column.name().equalsIgnoreCase(name)).findFirst();
  }

  /** Returns where a node's column comes from unchanged, or nothing if any of it is computed. */
  private static List<Origin> trace(PlanNode node, PlanColumn column) {
    if (node.children().isEmpty()) {
      return List.of(new Origin(node, column.name()));
    }
    if (node.name().equals("Union")) {
      return traceUnion(node, node.output().indexOf(column));
    }
    OptionalLong below = node.aliases().getOrDefault(column.id(), OptionalLong.of(column.id()));
    return below.isEmpty()
        ? List.of()
        : node.children().stream()
            .flatMap(
                child ->
                    child.column(below.getAsLong()).map(source -> trace(child, source)).stream())
            .findFirst()
            .orElse(List.of());
  }

  private static List<Origin> traceUnion(PlanNode union, int position) {
    List<List<Origin>> sides =
        union.children().stream().map(side -> trace(side, side.output().get(position))).toList();
    return sides.stream().anyMatch(List::isEmpty)
        ? List.of()
        : sides.stream().flatMap(List::stream).toList();
  }

  private static List<PlanColumn> originalIdsOf(PlanNode node) {
    return node.hiddenOutput().stream().filter(own -> own.name().equals(ORIGINAL_ID)).toList();
  }
}
