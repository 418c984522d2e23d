package io.github.sparkmixpanel.spark.compat;

import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Reads a frame's plans, in ways that work under every Spark and Scala. */
public final class LogicalPlans {
  private LogicalPlans() {}

  /** Returns the plan as the user wrote it. */
  public static PlanNode analyzed(Dataset<Row> frame) {
    return read(frame, () -> PlanCopier.analyzed(frame));
  }

  /** Returns that plan, with what Spark has cached in place of its parts. */
  public static PlanNode withCachedData(Dataset<Row> frame) {
    return read(frame, () -> PlanCopier.withCachedData(frame));
  }

  public static PlanNode optimized(Dataset<Row> frame) {
    return read(frame, () -> PlanCopier.optimized(frame));
  }

  private static PlanNode read(Dataset<Row> frame, Supplier<PlanNode> plan) {
    return Internals.orElse(plan, () -> PlanNode.unreadable(List.of(frame.columns())));
  }
}
