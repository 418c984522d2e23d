package io.github.sparkmixpanel.spark.compat;

import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.QueryPlanningTracker;
import org.apache.spark.sql.execution.SQLExecution;

/** What a session knows but has no public API for. */
public final class SessionInternals {
  private SessionInternals() {}

  /** Returns the cluster's Hadoop settings, with the session's laid over them. */
  public static Configuration hadoopConf(SparkSession spark) {
    return Internals.orElse(
        () -> spark.sessionState().newHadoopConf(),
        () -> {
          Configuration hadoop = new Configuration(spark.sparkContext().hadoopConfiguration());
          ScalaCollections.toJava(spark.conf().getAll()).forEach(hadoop::set);
          return hadoop;
        });
  }

  /**
   * Returns an object that stands for the query that this thread is optimising, if there is one.
   */
  public static Optional<Object> currentQuery() {
    return Internals.orElse(
        () -> {
          scala.Option<?> tracker = QueryPlanningTracker.get();
          return tracker.isDefined() ? Optional.of(tracker.get()) : Optional.empty();
        },
        Optional::empty);
  }

  /** Returns whether this thread is running SQL's {@code CREATE TEMPORARY VIEW ... USING}. */
  public static boolean isCreatingView(SparkSession spark) {
    return Internals.orElse(
        () ->
            Optional.ofNullable(
                    spark.sparkContext().getLocalProperty(SQLExecution.EXECUTION_ID_KEY()))
                .map(id -> SQLExecution.getQueryExecution(Long.parseLong(id)))
                .filter(query -> query.logical().nodeName().equals("CreateTempViewUsing"))
                .isPresent(),
        () -> false);
  }
}
