package io.github.sparkmixpanel.spark.scan;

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

/** Presents a batch to Spark. Two scans are equal if they were planned with equal batches. */
public class MixpanelScan implements SupportsRuntimeFiltering, SupportsReportStatistics {
  private record Estimate(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}

  private final MixpanelBatch planned;
  private volatile MixpanelBatch current;

  public MixpanelScan(MixpanelBatch planned) {
    this.planned = planned;
    this.current = planned;
  }

  /** Returns the batch as it was planned, before any join narrowed it. */
  public MixpanelBatch batch() {
    return planned;
  }

  @Override
  public StructType readSchema() {
    return planned.schema();
  }

  @Override
  public String description() {
    return planned.describe();
  }

  @Override
  public Statistics estimateStatistics() {
    return new Estimate(planned.estimatedBytes(), OptionalLong.empty());
  }

  @Override
  public NamedReference[] filterAttributes() {
    return planned.joinColumn().stream().map(Expressions::column).toArray(NamedReference[]::new);
  }

  /** Spark calls this with a join's keys, and then asks for the batch again. */
  @Override
  public void filter(Filter[] filters) {
    current = planned.narrowedAtRuntime(List.of(filters));
  }

  @Override
  public Batch toBatch() {
    return current;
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
    return other instanceof MixpanelScan scan && planned.equals(scan.planned);
  }

  @Override
  public final int hashCode() {
    return planned.hashCode();
  }
}
