package io.github.sparkmixpanel.sync.lake;

import java.util.UUID;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A frame under a name of its own, for one statement of SQL. */
record TempView(SparkSession spark, String name) implements AutoCloseable {
  static TempView of(Dataset<Row> frame) {
    TempView view = new TempView(frame.sparkSession(), uniqueName());
    frame.createOrReplaceTempView(view.name());
    return view;
  }

  static String uniqueName() {
    return "mixpanel_sync_" + UUID.randomUUID().toString().replace("-", "");
  }

  @Override
  public void close() {
    spark.catalog().dropTempView(name);
  }
}
