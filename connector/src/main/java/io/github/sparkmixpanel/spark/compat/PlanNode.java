package io.github.sparkmixpanel.spark.compat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.read.Scan;

/**
 * A node of a logical plan, copied into plain values.
 *
 * @param name Spark's own, such as {@code Project}
 * @param hiddenOutput its metadata columns
 * @param aliases for each column that it names anew, the child's column that this is; empty if it
 *     is computed
 * @param table what a leaf of a batch query reads, if that is a DataSourceV2 table
 * @param scans what a leaf reads, once the query is optimised or if it is a stream
 */
public record PlanNode(
    String name,
    List<PlanNode> children,
    List<PlanColumn> output,
    List<PlanColumn> hiddenOutput,
    Map<Long, OptionalLong> aliases,
    Optional<Table> table,
    List<Scan> scans,
    boolean isStreaming) {
  private static final String UNREADABLE = "Unreadable";

  /** A column, whose id stays the same while it passes unchanged from node to node. */
  public record PlanColumn(String name, long id) {}

  /** Stands for a plan that cannot be read: one leaf with these columns. */
  static PlanNode unreadable(List<String> columns) {
    List<PlanColumn> output =
        IntStream.range(0, columns.size())
            .mapToObj(i -> new PlanColumn(columns.get(i), i))
            .toList();
    return new PlanNode(
        UNREADABLE, List.of(), output, List.of(), Map.of(), Optional.empty(), List.of(), false);
  }

  public boolean isReadable() {
    return !name.equals(UNREADABLE);
  }

  /** Returns this node and all below it. */
  public Stream<PlanNode> walk() {
    return Stream.concat(Stream.of(this), children.stream().flatMap(PlanNode::walk));
  }

  public Optional<PlanColumn> column(long id) {
    return output.stream().filter(column -> column.id() == id).findFirst();
  }
}
