package io.github.sparkmixpanel.spark.read.duckdb;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.spark.scan.MixpanelBatch;
import java.util.List;
import java.util.OptionalLong;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.types.StructType;

/**
 * A planned read of DuckDB. Only the driver's process ever opens the file.
 *
 * @param pushed what DuckDB does in Spark's place, for {@code explain()}
 */
record DuckDbBatch(
    SparkContext context, DuckDbQuery query, List<String> pushed, OptionalLong estimatedBytes)
    implements MixpanelBatch {

  @Override
  public StructType schema() {
    return query.schema();
  }

  @Override
  public String describe() {
    return "DuckDB %s, from: %s".formatted(query.source().file(), query.source().sql())
        + pushed.stream().map(part -> ", " + part).collect(joining());
  }

  /** Spark asks for these only when it is about to run them. */
  @Override
  public InputPartition[] planInputPartitions() {
    return context.isLocal()
        ? new InputPartition[] {query}
        : BlockTransport.stage(query, context).toArray(InputPartition[]::new);
  }
}
