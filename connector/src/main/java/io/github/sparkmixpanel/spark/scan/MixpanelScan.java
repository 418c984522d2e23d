package io.github.sparkmixpanel.spark.scan;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.OptionalLong;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.connector.read.SupportsRuntimeFiltering;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Presents a planned read to Spark. */
public class MixpanelScan implements SupportsRuntimeFiltering, SupportsReportStatistics {
  private record Estimate(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}

  private final PlannedRead read;
  private @Nullable PlannedRead narrowed;

  public MixpanelScan(PlannedRead read) {
    this.read = read;
  }

  public PlannedRead read() {
    return read;
  }

  @Override
  public StructType readSchema() {
    return read.schema();
  }

  @Override
  public String description() {
    return read.describe();
  }

  @Override
  public Statistics estimateStatistics() {
    return new Estimate(read.estimatedBytes(), OptionalLong.empty());
  }

  @Override
  public NamedReference[] filterAttributes() {
    return read.joinColumn().stream().map(Expressions::column).toArray(NamedReference[]::new);
  }

  @Override
  public synchronized void filter(Filter[] filters) {
    narrowed = read.narrowedAtRuntime(List.of(filters));
  }

  /** A join's filter serves only the batch that follows it: plan nodes can share a scan. */
  @Override
  public synchronized Batch toBatch() {
    PlannedRead batch = requireNonNullElse(narrowed, read);
    narrowed = null;
    return batch;
  }

  /** The default would plan the partitions just to ask them. */
  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.UNSUPPORTED;
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return Metrics.supported();
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof MixpanelScan scan && read.equals(scan.read);
  }

  @Override
  public final int hashCode() {
    return read.hashCode();
  }
}
