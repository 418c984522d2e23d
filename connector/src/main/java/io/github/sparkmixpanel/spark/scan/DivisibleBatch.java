package io.github.sparkmixpanel.spark.scan;

import java.util.List;

/** A batch that can also be run part by part, so that one failure does not lose the other parts. */
public interface DivisibleBatch extends MixpanelBatch {
  /** Returns the parts. This may send a request. */
  List<SinglePartitionBatch> parts();

  /** Returns how many parts may run at once. */
  int jobs(boolean inOneProcess);
}
