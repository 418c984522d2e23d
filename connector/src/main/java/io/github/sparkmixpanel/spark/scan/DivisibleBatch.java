package io.github.sparkmixpanel.spark.scan;

import java.util.List;

/** A read that can also be run part by part, so that one failure does not cost the rest. */
public interface DivisibleBatch extends MixpanelBatch {
  /** Returns the parts. This may send a request. */
  List<SinglePartitionBatch> parts();

  /** Returns how many parts may run at once. */
  int jobs(boolean inOneProcess);
}
