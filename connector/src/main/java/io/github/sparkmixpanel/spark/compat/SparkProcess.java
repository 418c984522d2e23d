package io.github.sparkmixpanel.spark.compat;

import io.github.sparkmixpanel.support.io.Folders;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.BlockManagerId;
import org.apache.spark.util.Utils;
import scala.collection.Iterator;

/** What the driver or executor that runs this code knows about itself and its cluster. */
public final class SparkProcess {
  private SparkProcess() {}

  /** Returns this process's folder under {@code spark.local.dir}, or else the JVM's own. */
  public static Path scratchFolder() {
    return Internals.orElse(
        () ->
            SparkEnv.get() == null
                ? Folders.temporary()
                : Path.of(Utils.getLocalDir(SparkEnv.get().conf())),
        Folders::temporary);
  }

  /** Returns this executor's id, or an empty one if Spark does not tell. */
  public static String executorId() {
    return Internals.orElse(() -> SparkEnv.get().executorId(), () -> "");
  }

  /** Asks the driver for the ids of the executors that are alive. Returns none if it cannot. */
  public static List<String> liveExecutors() {
    return Internals.orElse(SparkProcess::askForExecutors, List::of);
  }

  private static List<String> askForExecutors() {
    List<String> ids = new ArrayList<>();
    Iterator<BlockManagerId> all =
        SparkEnv.get().blockManager().master().getMemoryStatus().keysIterator();
    while (all.hasNext()) {
      ids.add(all.next().executorId());
    }
    return ids;
  }
}
