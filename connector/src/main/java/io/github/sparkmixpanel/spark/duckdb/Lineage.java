package io.github.sparkmixpanel.spark.duckdb;

import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.resource.Resource;
import io.github.sparkmixpanel.spark.column.Columns;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.PlannedRead;
import io.github.sparkmixpanel.spark.scan.ReadableTable;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.TableKind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.types.StructType;

/**
 * What a frame's plan tells about its rows.
 *
 * @param supplied the columns that hold what Mixpanel sent for the row's own event or profile
 * @param needsOriginalIds whether to stage the metadata column, as the rows cannot give its value
 * @param projects the projects that it reads
 */
public record Lineage(
    StructType schema,
    TableKind kind,
    Set<String> supplied,
    boolean needsOriginalIds,
    boolean isSorted,
    Set<Long> projects) {
  /** Plan nodes under which a row stays the same record. */
  private static final Set<String> ROW_BY_ROW =
      Set.of(
          "Project",
          "Filter",
          "SubqueryAlias",
          "View",
          "GlobalLimit",
          "LocalLimit",
          "Sort",
          "Sample",
          "Repartition",
          "RepartitionByExpression",
          "ResolvedHint",
          "Deduplicate",
          "Distinct",
          "Union");

  public static Lineage of(Dataset<Row> frame) {
    List<LogicalPlan> nodes = Plans.nodes(frame.queryExecution().analyzed());
    List<ReadableTable> sources =
        nodes.stream().flatMap(node -> Plans.source(node).stream()).toList();
    Set<String> sourceNames = sources.stream().map(ReadableTable::name).collect(toSet());
    boolean direct =
        nodes.stream()
            .allMatch(
                node -> ROW_BY_ROW.contains(node.nodeName()) || Plans.source(node).isPresent());
    Set<Long> projects =
        Stream.concat(
                sources.stream().map(ReadableTable::projectId),
                nodes.stream().flatMap(Plans::scans).map(scan -> scan.read().projectId()))
            .flatMap(Optional::stream)
            .collect(toSet());
    ColumnOrigins origins = new ColumnOrigins(frame.queryExecution().analyzed());
    Set<String> supplied = origins.supplied();
    return new Lineage(
        frame.schema(),
        kind(
            frame.schema(), direct && sourceNames.size() == 1 ? sourceNames.iterator().next() : ""),
        supplied,
        !holdsWholeEvents(frame.schema(), supplied)
            && origins.offersOriginalIds()
            && !isCached(frame),
        nodes.stream().anyMatch(node -> node.nodeName().equals("Sort")),
        projects);
  }

  /** Describes rows that come straight from a resource. */
  public static Lineage of(ReadableTable source) {
    return new Lineage(
        source.schema(),
        kind(source.schema(), source.name()),
        Set.of(source.schema().fieldNames()),
        false,
        false,
        Set.of());
  }

  /** Returns what was asked of Mixpanel, if the frame reads it once. */
  static Provenance provenance(Dataset<Row> frame) {
    List<PlannedRead> reads =
        Plans.nodes(frame.queryExecution().optimizedPlan()).stream()
            .flatMap(Plans::scans)
            .map(MixpanelScan::read)
            .toList();
    return reads.size() == 1
        ? new Provenance(reads.get(0).filters(), reads.get(0).dates().stream().toList(), null)
        : new Provenance(Map.of(), List.of(), null);
  }

  /** One column is too little to go by: an {@code event_id} elsewhere may not be unique. */
  private static TableKind kind(StructType schema, String sourceName) {
    List<String> columns = List.of(schema.fieldNames());
    if (columns.containsAll(List.of("event_id", "event_name", "event_time"))
        || (columns.contains("event_id")
            && sourceName.equals(ReadableTable.nameOf(Resource.EVENTS)))) {
      return TableKind.EVENTS;
    }
    boolean profiles =
        columns.containsAll(List.of("last_seen", "properties"))
            || sourceName.equals(ReadableTable.nameOf(Resource.PROFILES));
    return profiles && columns.contains("distinct_id") && !columns.contains("event_name")
        ? TableKind.PROFILES
        : TableKind.OTHER;
  }

  /** A struct holds only some of the properties. */
  private static boolean holdsWholeEvents(StructType schema, Set<String> supplied) {
    return supplied.contains(ColumnOrigins.ORIGINAL_ID)
        || (supplied.containsAll(List.of("event_name", "event_time", Columns.PROPERTIES))
            && !(schema.apply(Columns.PROPERTIES).dataType() instanceof StructType));
  }

  /** Asking for one more column would miss Spark's cache, and download everything again. */
  private static boolean isCached(Dataset<Row> frame) {
    return Plans.nodes(frame.queryExecution().withCachedData()).stream()
        .anyMatch(node -> node.nodeName().equals("InMemoryRelation"));
  }
}
