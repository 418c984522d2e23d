package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.spark.session.QueryContext;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** A batch that can also be run part by part, so that one failure does not lose the other parts. */
public interface DivisibleBatch extends MixpanelBatch {
  /** Plans a read of all of a table of events or profiles. */
  static DivisibleBatch of(MixpanelTable source, SparkSession spark) {
    return (DivisibleBatch)
        ((MixpanelScan) source.newScanBuilder(QueryContext.startingNow(spark)).build()).batch();
  }

  /** Returns the parts. This may send a request. */
  List<SinglePartitionBatch> parts();

  /** Returns how many parts may run at once. */
  int jobs(boolean inOneProcess);
}
