package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.spark.session.QueryContext;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** Runs a read or a write that is already planned, through Spark's public API alone. */
public final class PlannedBatchProvider implements TableProvider {
  /** Spark makes a provider by its class name, and asks it on the calling thread. */
  private static final ThreadLocal<Table> HANDED_OVER = new ThreadLocal<>();

  public static Dataset<Row> frameOf(SparkSession spark, MixpanelBatch read) {
    return frameOf(spark, new PlannedTable(read));
  }

  public static Dataset<Row> frameOf(SparkSession spark, MixpanelTable table) {
    HANDED_OVER.set(table);
    try {
      return spark.read().format(PlannedBatchProvider.class.getName()).load();
    } finally {
      HANDED_OVER.remove();
    }
  }

  public static void append(Dataset<Row> rows, Table target) {
    HANDED_OVER.set(target);
    try {
      rows.write().format(PlannedBatchProvider.class.getName()).mode(SaveMode.Append).save();
    } finally {
      HANDED_OVER.remove();
    }
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 has no other way from a table to its schema.
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return HANDED_OVER.get().schema();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return HANDED_OVER.get();
  }

  private static final class PlannedTable extends MixpanelTable {
    private final MixpanelBatch read;

    PlannedTable(MixpanelBatch read) {
      super(read.describe(), null, read.schema());
      this.read = read;
    }

    @Override
    public ScanBuilder newScanBuilder(QueryContext query) {
      return () -> new MixpanelScan(read);
    }

    @Override
    public List<Object> identity() {
      return List.of(read);
    }
  }
}
