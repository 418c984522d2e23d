package io.github.sparkmixpanel.spark.compute;

import java.util.function.Supplier;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.TableScan;
import org.apache.spark.sql.types.StructType;

/** Hands Spark a report as an RDD, which only a V1 source can do. */
final class ComputedRelation extends BaseRelation implements TableScan {
  private final SQLContext context;
  private final Supplier<ComputedScan> scans;
  private volatile ComputedScan latest;

  /** Each query takes a scan of its own from the supplier. */
  ComputedRelation(SQLContext context, Supplier<ComputedScan> scans) {
    this.context = context;
    this.scans = scans;
    this.latest = scans.get();
  }

  @Override
  public SQLContext sqlContext() {
    return context;
  }

  @Override
  public StructType schema() {
    return latest.readSchema();
  }

  /** The rows are in Spark's internal form already. */
  @Override
  public boolean needConversion() {
    return false;
  }

  @Override
  @SuppressWarnings("unchecked")
  public RDD<Row> buildScan() {
    ComputedScan scan = scans.get();
    latest = scan;
    return (RDD<Row>) (RDD<?>) scan.rows();
  }

  @Override
  public String toString() {
    return latest.description();
  }
}
