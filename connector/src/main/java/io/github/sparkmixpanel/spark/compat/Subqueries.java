package io.github.sparkmixpanel.spark.compat;

/** Tells a scan builder what Spark does not: whether its query stands in an expression. */
public final class Subqueries {
  private Subqueries() {}

  /** Returns whether this thread is inside the optimizer's rule for subqueries. */
  public static boolean isPlanningOne() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(frame -> frame.getClassName().contains("OptimizeSubqueries")));
  }
}
