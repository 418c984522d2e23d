package io.github.sparkmixpanel.workspace;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.spark.Resources;
import io.github.sparkmixpanel.spark.compat.PlainValues;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.support.JobFailures;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A report that was read through Spark, with its rows on the driver as plain Java values. */
public record CollectedReport(List<String> columns, List<List<@Nullable Object>> rows) {
  public static CollectedReport of(
      SparkSession spark, RawOptions options, SessionResolver sessions) {
    return of(
        PlannedBatchProvider.frameOf(
            spark, Resources.load(options.resource(), options, null, sessions, spark)));
  }

  public static CollectedReport of(Dataset<Row> report) {
    return new CollectedReport(
        List.of(report.columns()),
        Lists.map(JobFailures.unwrapping(report::collectAsList), PlainValues::of));
  }
}
