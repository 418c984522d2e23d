package io.github.sparkmixpanel.spark.duckdb;

import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.resource.Resource;
import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.PlannedRead;
import io.github.sparkmixpanel.spark.scan.ReadableTable;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.TableKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.types.StructType;
import scala.runtime.BoxedUnit;

/**
 * What a frame's plan tells about its rows.
 *
 * @param mayFanOut whether a join or an explode could have made several rows of one record
 * @param projects the projects that it reads
 */
public record Lineage(
    StructType schema, TableKind kind, boolean mayFanOut, boolean isSorted, Set<Long> projects) {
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

  private static final Set<String> FAN_OUT = Set.of("Join", "LateralJoin", "Generate", "Expand");

  public static Lineage of(Dataset<Row> frame) {
    List<LogicalPlan> nodes = nodes(frame.queryExecution().analyzed());
    List<ReadableTable> sources = nodes.stream().flatMap(node -> source(node).stream()).toList();
    Set<String> sourceNames = sources.stream().map(ReadableTable::name).collect(toSet());
    boolean direct =
        nodes.stream()
            .allMatch(node -> ROW_BY_ROW.contains(node.nodeName()) || source(node).isPresent());
    return new Lineage(
        frame.schema(),
        kind(
            frame.schema(), direct && sourceNames.size() == 1 ? sourceNames.iterator().next() : ""),
        nodes.stream().anyMatch(node -> FAN_OUT.contains(node.nodeName())),
        nodes.stream().anyMatch(node -> node.nodeName().equals("Sort")),
        Stream.concat(
                sources.stream().map(ReadableTable::projectId),
                nodes.stream().flatMap(Lineage::scans).map(scan -> scan.read().projectId()))
            .flatMap(Optional::stream)
            .collect(toSet()));
  }

  /** Describes rows that come straight from a resource. */
  public static Lineage of(ReadableTable source) {
    return new Lineage(
        source.schema(), kind(source.schema(), source.name()), false, false, Set.of());
  }

  /** Returns what was asked of Mixpanel, if the frame reads it once. */
  static Provenance provenance(Dataset<Row> frame) {
    List<PlannedRead> reads =
        nodes(frame.queryExecution().optimizedPlan()).stream()
            .flatMap(Lineage::scans)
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

  private static Optional<ReadableTable> source(LogicalPlan node) {
    LogicalPlan plain = node instanceof DataSourceV2ScanRelation scan ? scan.relation() : node;
    return plain instanceof DataSourceV2Relation relation
            && relation.table() instanceof ReadableTable table
        ? Optional.of(table)
        : Optional.empty();
  }

  /** Looks at the node's fields, as a stream's node has another class in each Spark. */
  private static Stream<MixpanelScan> scans(LogicalPlan node) {
    return IntStream.range(0, node.productArity())
        .mapToObj(node::productElement)
        .filter(MixpanelScan.class::isInstance)
        .map(MixpanelScan.class::cast);
  }

  private static List<LogicalPlan> nodes(LogicalPlan plan) {
    List<LogicalPlan> nodes = new ArrayList<>();
    plan.foreach(
        node -> {
          nodes.add(node);
          return BoxedUnit.UNIT;
        });
    return nodes;
  }
}
