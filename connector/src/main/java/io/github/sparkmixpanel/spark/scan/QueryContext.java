package io.github.sparkmixpanel.spark.scan;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.QueryPlanningTracker;

/**
 * What one query is planned with.
 *
 * @param now the same for all scans of the query, so that they agree on today
 */
public record QueryContext(SparkSession spark, Instant now) {
  /** Spark makes one tracker for each query, and shows it to the thread that optimises it. */
  private static final Map<Object, Instant> STARTS =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Call this while Spark plans a query, when the active session is that query's own. */
  static QueryContext current() {
    return new QueryContext(SparkSession.active(), startOfQuery());
  }

  public static QueryContext startingNow(SparkSession spark) {
    return new QueryContext(spark, Instant.now());
  }

  public Clock clock() {
    return Clock.fixed(now, ZoneOffset.UTC);
  }

  private static Instant startOfQuery() {
    try {
      scala.Option<QueryPlanningTracker> tracker = QueryPlanningTracker.get();
      return tracker.isDefined()
          ? STARTS.computeIfAbsent(tracker.get(), query -> Instant.now())
          : Instant.now();
    } catch (LinkageError otherSpark) {
      return Instant.now();
    }
  }
}
