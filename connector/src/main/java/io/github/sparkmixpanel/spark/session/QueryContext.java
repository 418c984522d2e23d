package io.github.sparkmixpanel.spark.session;

import io.github.sparkmixpanel.spark.compat.SessionInternals;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.sql.SparkSession;

/**
 * What one query is planned with.
 *
 * @param now the same for all scans of the query, so that they agree on today
 */
public record QueryContext(SparkSession spark, Instant now) {
  /** When each query that is still in use was first asked for its "now". */
  private static final Map<Object, Instant> STARTS =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Call this while Spark plans a query, when the active session is that query's own. */
  public static QueryContext current() {
    return new QueryContext(SparkSession.active(), startOfQuery());
  }

  public static QueryContext startingNow(SparkSession spark) {
    return new QueryContext(spark, Instant.now());
  }

  public Clock clock() {
    return Clock.fixed(now, ZoneOffset.UTC);
  }

  private static Instant startOfQuery() {
    return SessionInternals.currentQuery()
        .map(query -> STARTS.computeIfAbsent(query, first -> Instant.now()))
        .orElseGet(Instant::now);
  }
}
