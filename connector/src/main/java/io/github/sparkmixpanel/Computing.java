package io.github.sparkmixpanel;

import io.github.sparkmixpanel.spark.compat.PlainValues;

import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.spark.Resources;
import io.github.sparkmixpanel.spark.compat.ScalaCollections;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.support.JobFailures;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Runs a Workspace's report in Spark, and brings its rows to the driver. */
final class Computing {
  private Computing() {}

  static QueryResult of(@Nullable SparkSession given, WorkspaceSession session, Query<?> query) {
    SparkSession spark = Fetcher.orActive(given);
    RawOptions options = session.options(query.toOptions());
    Dataset<Row> report =
        PlannedBatchProvider.frameOf(
            spark, Resources.load(options.resource(), options, null, session.sessions(), spark));
    return QueryResult.of(rowsOf(report));
}

  private static SqlResult rowsOf(Dataset<Row> report) {
    return new SqlResult(
        List.of(report.columns()),
        Lists.map(JobFailures.unwrapping(report::collectAsList), PlainValues::of));
  }


}
