package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.spark.compat.PlanNode.PlanColumn;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;

/**
 * Copies Spark's plans. It is separate so that {@link LogicalPlans} loads even where Spark's plan
 * classes are missing.
 */
final class PlanCopier {
  private PlanCopier() {}

  static PlanNode analyzed(Dataset<Row> frame) {
    return copy(frame.queryExecution().analyzed());
  }

  static PlanNode withCachedData(Dataset<Row> frame) {
    return copy(frame.queryExecution().withCachedData());
  }

  static PlanNode optimized(Dataset<Row> frame) {
    return copy(frame.queryExecution().optimizedPlan());
  }

  private static PlanNode copy(LogicalPlan node) {
    return new PlanNode(
        node.nodeName(),
        sequence(node, "children", LogicalPlan.class).stream().map(PlanCopier::copy).toList(),
        columns(node, "output"),
        columns(node, "metadataOutput"),
        aliases(node),
        table(node),
        scans(node),
        node.isStreaming());
  }

  private static List<PlanColumn> columns(LogicalPlan node, String method) {
    return sequence(node, method, Attribute.class).stream()
        .map(column -> new PlanColumn(column.name(), column.exprId().id()))
        .toList();
  }

  private static Map<Long, OptionalLong> aliases(LogicalPlan node) {
    Map<Long, OptionalLong> aliases = new HashMap<>();
    for (Expression expression : sequence(node, "expressions", Expression.class)) {
      if (expression instanceof Alias alias) {
        aliases.putIfAbsent(alias.exprId().id(), columnIn(alias.child()));
      }
    }
    return aliases;
  }

  /** A view casts each column to its own type, which changes nothing. */
  private static OptionalLong columnIn(Expression expression) {
    Expression plain =
        expression instanceof Cast cast && cast.dataType().equals(cast.child().dataType())
            ? cast.child()
            : expression;
    return plain instanceof Attribute column
        ? OptionalLong.of(column.exprId().id())
        : OptionalLong.empty();
  }

  private static Optional<Table> table(LogicalPlan node) {
    LogicalPlan plain = node instanceof DataSourceV2ScanRelation scan ? scan.relation() : node;
    return plain instanceof DataSourceV2Relation relation
        ? Optional.of(relation.table())
        : Optional.empty();
  }

  /** Looks at the node's fields, as a stream's node has another class in each Spark. */
  private static List<Scan> scans(LogicalPlan node) {
    return IntStream.range(0, node.productArity())
        .mapToObj(node::productElement)
        .filter(Scan.class::isInstance)
        .map(Scan.class::cast)
        .toList();
  }

  /** A method that returns a {@code Seq} has another signature in each Scala. */
  private static <T> List<T> sequence(LogicalPlan node, String method, Class<T> type) {
    try {
      return ScalaCollections.toJava(
          (scala.collection.Iterable<?>) LogicalPlan.class.getMethod(method).invoke(node), type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot read the " + method + " of " + node.nodeName(), e);
    }
  }
}
