package io.github.sparkmixpanel;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.query.Engine;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.compute.ComputedTable;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.spark.session.QueryContext;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Computes a report from a frame of events, with no request to Mixpanel.
 *
 * <pre>{@code
 * Dataset<Row> funnel = SparkReports.compute(FunnelQuery.of("Sign Up", "Purchase").last(90), events);
 * }</pre>
 */
public final class SparkReports {
  private SparkReports() {}

  /** The frame takes the place of a {@code source}, and needs the same columns. */
  public static Dataset<Row> compute(Query<?> query, Dataset<Row> events) {
    SparkSession spark = events.sparkSession();
    Map<String, String> given = query.engine(Engine.SPARK).toOptions();
    if (given.containsKey(EngineGrammar.SOURCE.option().name())) {
      throw new ConfigException("The query names a source, and a frame is given too: keep one.");
    }
    RawOptions raw = new RawOptions(given, Map.of());
    Resource resource = raw.resource();
    return PlannedBatchProvider.frameOf(
        spark,
        ComputedTable.load(
            resource, raw.check(resource), null, () -> events, QueryContext.startingNow(spark)));
  }
}
