package io.github.sparkmixpanel.spark;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.spark.duckdb.DuckDbStreamSink;
import io.github.sparkmixpanel.spark.scan.SessionOptions;
import io.github.sparkmixpanel.spark.scan.SparkSettings;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.execution.streaming.Sink;
import org.apache.spark.sql.sources.StreamSinkProvider;
import org.apache.spark.sql.streaming.OutputMode;

/** Makes the streaming sink. {@code Seq} is another class in each Scala, so both forms are here. */
abstract class DuckDbStreams implements StreamSinkProvider {
  /** What Spark calls under Scala 2.12. */
  @Override
  public Sink createSink(
      SQLContext context,
      scala.collection.immutable.Map<String, String> options,
      scala.collection.Seq<String> partitionColumns,
      OutputMode mode) {
    if (!partitionColumns.isEmpty()) {
      throw new ConfigException("A DuckDB table has no partitions: leave partitionBy out.");
    }
    return new DuckDbStreamSink(
        SessionOptions.of(context.sparkSession(), SparkSettings.toJava(options)), mode);
  }

  /** What Spark calls under Scala 2.13. */
  public Sink createSink(
      SQLContext context,
      scala.collection.immutable.Map<String, String> options,
      scala.collection.immutable.Seq<String> partitionColumns,
      OutputMode mode) {
    return createSink(context, options, (scala.collection.Seq<String>) partitionColumns, mode);
  }
}
