package io.github.sparkmixpanel.spark.duckdb;

import io.github.sparkmixpanel.spark.scan.MixpanelScan;
import io.github.sparkmixpanel.spark.scan.ReadableTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import scala.collection.Iterator;
import scala.runtime.BoxedUnit;

/** Reads Spark's logical plans in ways that work under every Spark and Scala. */
final class Plans {
  private Plans() {}

  static Optional<ReadableTable> source(LogicalPlan node) {
    LogicalPlan plain = node instanceof DataSourceV2ScanRelation scan ? scan.relation() : node;
    return plain instanceof DataSourceV2Relation relation
            && relation.table() instanceof ReadableTable table
        ? Optional.of(table)
        : Optional.empty();
  }

  /** Looks at the node's fields, as a stream's node has another class in each Spark. */
  static Stream<MixpanelScan> scans(LogicalPlan node) {
    return IntStream.range(0, node.productArity())
        .mapToObj(node::productElement)
        .filter(MixpanelScan.class::isInstance)
        .map(MixpanelScan.class::cast);
  }

  static List<LogicalPlan> nodes(LogicalPlan plan) {
    List<LogicalPlan> nodes = new ArrayList<>();
    plan.foreach(
        node -> {
          nodes.add(node);
          return BoxedUnit.UNIT;
        });
    return nodes;
  }

  static List<LogicalPlan> children(LogicalPlan node) {
    return sequence(node, "children", LogicalPlan.class);
  }

  static List<Expression> expressions(LogicalPlan node) {
    return sequence(node, "expressions", Expression.class);
  }

  static List<Attribute> output(LogicalPlan node) {
    return sequence(node, "output", Attribute.class);
  }

  static List<Attribute> metadataOutput(LogicalPlan node) {
    return sequence(node, "metadataOutput", Attribute.class);
  }

  /** A method that returns a {@code Seq} has another signature in each Scala. */
  private static <T> List<T> sequence(LogicalPlan node, String method, Class<T> type) {
    try {
      Object sequence = LogicalPlan.class.getMethod(method).invoke(node);
      List<T> items = new ArrayList<>();
      for (Iterator<?> each = ((scala.collection.Iterable<?>) sequence).iterator();
          each.hasNext(); ) {
        items.add(type.cast(each.next()));
      }
      return items;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot read the " + method + " of " + node.nodeName(), e);
    }
  }
}
