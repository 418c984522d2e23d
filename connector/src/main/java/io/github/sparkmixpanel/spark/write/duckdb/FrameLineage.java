package io.github.sparkmixpanel.spark.write.duckdb;

import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.compat.LogicalPlans;
import io.github.sparkmixpanel.spark.compat.PlanNode;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.spark.scan.MixpanelBatch;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.spark.session.DatabaseFile;
import io.github.sparkmixpanel.spark.write.ColumnOrigins;
import io.github.sparkmixpanel.spark.write.MixpanelLeaves;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.TableKind;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * What a frame's plan tells about its rows.
 *
 * @param supplied the columns that hold what Mixpanel sent for the row's own event or profile
 * @param needsOriginalIds whether to stage the metadata column, as the rows cannot give its value
 * @param projects the projects that it reads; empty if this Spark hides its plans
 */
public record FrameLineage(
    StructType schema,
    TableKind kind,
    Set<String> supplied,
    boolean needsOriginalIds,
    boolean isSorted,
    Optional<Set<Long>> projects) {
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

  public static FrameLineage of(Dataset<Row> frame) {
    PlanNode plan = LogicalPlans.analyzed(frame);
    List<PlanNode> nodes = plan.walk().toList();
    List<MixpanelTable> sources =
        nodes.stream().flatMap(node -> MixpanelLeaves.table(node).stream()).toList();
    Set<String> sourceNames = sources.stream().map(MixpanelTable::name).collect(toSet());
    boolean direct =
        nodes.stream()
            .allMatch(
                node -> ROW_BY_ROW.contains(node.name()) || MixpanelLeaves.table(node).isPresent());
    Set<Long> projects =
        Stream.concat(
                sources.stream().map(MixpanelTable::projectId),
                nodes.stream().flatMap(MixpanelLeaves::batches).map(MixpanelBatch::projectId))
            .flatMap(Optional::stream)
            .collect(toSet());
    ColumnOrigins origins = new ColumnOrigins(plan);
    Set<String> supplied = origins.supplied();
    return new FrameLineage(
        frame.schema(),
        kind(
            frame.schema(), direct && sourceNames.size() == 1 ? sourceNames.iterator().next() : ""),
        supplied,
        !holdsWholeEvents(frame.schema(), supplied)
            && origins.offersOriginalIds()
            && !isCached(frame),
        !plan.isReadable() || nodes.stream().anyMatch(node -> node.name().equals("Sort")),
        Optional.of(projects).filter(known -> plan.isReadable()));
  }

  /** Describes rows that come straight from a resource. */
  public static FrameLineage of(MixpanelTable source) {
    return new FrameLineage(
        source.schema(),
        kind(source.schema(), source.name()),
        Set.of(source.schema().fieldNames()),
        false,
        false,
        Optional.of(Set.of()));
  }

  /** Without a path, rows go to their project's file, so that project must be known. */
  Path databaseFile(RawOptions given) {
    return projects
        .map(known -> DatabaseFile.of(given, known, true))
        .orElseGet(() -> DatabaseFile.named(given, true).orElseThrow(DatabaseFile::missingPath));
  }

  /** Returns what was asked of Mixpanel, if the frame reads it once. A frame can drop any row. */
  static Provenance provenance(Dataset<Row> frame) {
    List<MixpanelBatch> reads =
        LogicalPlans.optimized(frame).walk().flatMap(MixpanelLeaves::batches).toList();
    return reads.size() == 1
        ? new Provenance(reads.get(0).filters(), reads.get(0).dates().stream().toList(), null)
            .asPartial()
        : new Provenance(Map.of(), List.of(), null);
  }

  /**
   * Guesses what the table holds. One column is not enough, as an {@code event_id} from another
   * source may not be unique.
   */
  private static TableKind kind(StructType schema, String sourceName) {
    List<String> columns = List.of(schema.fieldNames());
    if (columns.containsAll(List.of("event_id", "event_name", "event_time"))
        || (columns.contains("event_id")
            && sourceName.equals(MixpanelTable.nameOf(Resource.EVENTS)))) {
      return TableKind.EVENTS;
    }
    boolean profiles =
        columns.containsAll(List.of("last_seen", "properties"))
            || sourceName.equals(MixpanelTable.nameOf(Resource.PROFILES));
    return profiles && columns.contains("distinct_id") && !columns.contains("event_name")
        ? TableKind.PROFILES
        : TableKind.OTHER;
  }

  /** A struct holds only some of the properties. */
  private static boolean holdsWholeEvents(StructType schema, Set<String> supplied) {
    return supplied.contains(ColumnOrigins.ORIGINAL_ID)
        || (supplied.containsAll(List.of("event_name", "event_time", ScanColumns.PROPERTIES))
            && !(schema.apply(ScanColumns.PROPERTIES).dataType() instanceof StructType));
  }

  /** Asking for one more column would miss Spark's cache, and download everything again. */
  private static boolean isCached(Dataset<Row> frame) {
    return LogicalPlans.withCachedData(frame)
        .walk()
        .anyMatch(node -> node.name().equals("InMemoryRelation") || !node.isReadable());
  }
}
