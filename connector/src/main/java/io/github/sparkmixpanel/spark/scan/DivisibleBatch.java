package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.spark.session.QueryContext;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;

/** A batch that can also be run part by part, so that one failure does not lose the other parts. */
public interface DivisibleBatch extends MixpanelBatch {
  /** Plans a read of all of a table of events or profiles. */
  static DivisibleBatch of(MixpanelTable source, SparkSession spark) {
    ScanBuilder builder = source.newScanBuilder(QueryContext.startingNow(spark));
    // As Spark does before a scan. It leaves out the metadata columns.
    if (builder instanceof SupportsPushDownRequiredColumns prunable) {
      prunable.pruneColumns(source.schema());
    }
    return (DivisibleBatch) ((MixpanelScan) builder.build()).batch();
  }

  /** Returns the parts. This may send a request. */
  List<SinglePartitionBatch> parts();

  /** Returns how many parts may run at once. */
  int jobs(boolean inOneProcess);
}
