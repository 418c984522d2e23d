package io.github.sparkmixpanel.spark.scan;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.BlockManagerId;
import scala.collection.Iterator;

/** Asks the driver, from a task, which executors are alive. */
final class LiveExecutors {
  private LiveExecutors() {}

  /** Returns their ids, or none on a platform whose Spark lacks this internal method. */
  static List<String> ids() {
    List<String> ids = new ArrayList<>();
    try {
      Iterator<BlockManagerId> all =
          SparkEnv.get().blockManager().master().getMemoryStatus().keysIterator();
      while (all.hasNext()) {
        ids.add(all.next().executorId());
      }
      return ids;
    } catch (LinkageError otherSpark) {
      return List.of();
    }
  }
}
