package io.github.sparkmixpanel.spark.duckdb;

import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.resource.Resource;
import io.github.sparkmixpanel.spark.scan.ReadableTable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Union;

/**
 * Follows a frame's columns down its plan, to tell those that Mixpanel supplied for the row's own
 * event or profile from those that were computed, or joined from another row.
 */
final class ColumnOrigins {
  static final String ORIGINAL_ID = "original_event_id";

  /**
   * In a source that hides where its rows came from, such as a Parquet file, these are the columns
   * in which versions of a record differ, and the names that Mixpanel reserves.
   */
  private static final Pattern MIXPANELS_NAMES =
      Pattern.compile("properties|last_seen|" + ORIGINAL_ID + "|(\\$|mp_).*");

  /** A column of a leaf of the plan. */
  private record Origin(LogicalPlan leaf, String column) {}

  private final LogicalPlan plan;
  private final List<Attribute> columns;
  private final boolean areEvents;

  /** The leaves that the rows' ids come from, one for each side of a union; none if computed. */
  private final List<LogicalPlan> sources;

  ColumnOrigins(LogicalPlan plan) {
    this.plan = plan;
    this.columns = Plans.output(plan);
    this.areEvents = column("event_id").isPresent();
    String id = areEvents ? "event_id" : "distinct_id";
    this.sources = column(id).map(found -> leavesOf(found, id)).orElse(List.of());
  }

  /** One id in two projects or kinds of group is two records, so then no column is supplied. */
  Set<String> supplied() {
    long scopes =
        sources.stream()
            .flatMap(leaf -> Plans.source(leaf).flatMap(ReadableTable::idScope).stream())
            .distinct()
            .count();
    return scopes > 1
        ? Set.of()
        : columns.stream().filter(this::isSupplied).map(Attribute::name).collect(toSet());
  }

  /** Returns whether the metadata column of the rows' own events can be selected. */
  boolean offersOriginalIds() {
    List<Attribute> offered = originalIdsOf(plan);
    return areEvents
        && sources.size() == 1
        && offered.size() == 1
        && originalIdsOf(sources.get(0)).stream().anyMatch(own -> same(own, offered.get(0)));
  }

  private boolean isSupplied(Attribute column) {
    Optional<String> name = trace(plan, column).stream().findFirst().map(Origin::column);
    if (name.isEmpty() || !leavesOf(column, name.get()).equals(sources) || sources.isEmpty()) {
      return false;
    }
    // A merge is what changes an event's distinct_id, and the original id is the proof of one.
    return sources.stream().allMatch(this::readsMixpanel)
        || MIXPANELS_NAMES.matcher(name.get()).matches()
        || (name.get().equals("distinct_id") && column(ORIGINAL_ID).isPresent());
  }

  /** A stream's leaf has no table, but only events are streamed. */
  private boolean readsMixpanel(LogicalPlan leaf) {
    String wanted = ReadableTable.nameOf(areEvents ? Resource.EVENTS : Resource.PROFILES);
    return Plans.source(leaf)
        .map(table -> table.name().equals(wanted))
        .orElseGet(
            () -> areEvents && leaf.isStreaming() && Plans.scans(leaf).findAny().isPresent());
  }

  /** Returns the leaves that a column comes from, if it is the one of this name in each. */
  private List<LogicalPlan> leavesOf(Attribute column, String name) {
    List<Origin> origins = trace(plan, column);
    return origins.stream().allMatch(origin -> origin.column().equalsIgnoreCase(name))
        ? origins.stream().map(Origin::leaf).toList()
        : List.of();
  }

  private Optional<Attribute> column(String name) {
    return columns.stream().filter(column -> column.name().equalsIgnoreCase(name)).findFirst();
  }

  /** Returns where a node's column comes from unchanged, or nothing if any of it is computed. */
  private static List<Origin> trace(LogicalPlan node, Attribute column) {
    List<LogicalPlan> children = Plans.children(node);
    if (children.isEmpty()) {
      return Plans.output(node).stream()
          .filter(own -> same(own, column))
          .limit(1)
          .map(own -> new Origin(node, own.name()))
          .toList();
    }
    if (node instanceof Union) {
      return traceUnion(node, column);
    }
    Optional<Attribute> below = beforeRenaming(node, column);
    return below.stream()
        .flatMap(
            source ->
                children.stream()
                    .filter(
                        child -> Plans.output(child).stream().anyMatch(own -> same(own, source)))
                    .limit(1)
                    .flatMap(child -> trace(child, source).stream()))
        .toList();
  }

  private static List<Origin> traceUnion(LogicalPlan union, Attribute column) {
    int position =
        Plans.output(union).stream().map(Attribute::exprId).toList().indexOf(column.exprId());
    List<List<Origin>> sides =
        Plans.children(union).stream()
            .map(side -> trace(side, Plans.output(side).get(position)))
            .toList();
    return sides.stream().anyMatch(List::isEmpty)
        ? List.of()
        : sides.stream().flatMap(List::stream).toList();
  }

  /** Returns empty if the node computes the column. A view casts each column to its own type. */
  private static Optional<Attribute> beforeRenaming(LogicalPlan node, Attribute column) {
    Expression source =
        Plans.expressions(node).stream()
            .filter(each -> each instanceof Alias alias && alias.exprId().equals(column.exprId()))
            .map(alias -> ((Alias) alias).child())
            .findFirst()
            .orElse(column);
    if (source instanceof Cast cast && cast.dataType().equals(cast.child().dataType())) {
      source = cast.child();
    }
    return source instanceof Attribute attribute ? Optional.of(attribute) : Optional.empty();
  }

  private static List<Attribute> originalIdsOf(LogicalPlan node) {
    return Plans.metadataOutput(node).stream()
        .filter(own -> own.name().equals(ORIGINAL_ID))
        .toList();
  }

  private static boolean same(Attribute one, Attribute other) {
    return one.exprId().equals(other.exprId());
  }
}
