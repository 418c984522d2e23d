package io.github.sparkmixpanel.spark.scan;

import io.github.sparkmixpanel.io.Folders;
import java.nio.file.Path;
import org.apache.spark.SparkEnv;
import org.apache.spark.util.Utils;

/** Finds the disk that Spark uses for its own scratch files. */
public final class LocalDirs {
  private LocalDirs() {}

  /** Returns one of this process's folders under {@code spark.local.dir}, or what stands for it. */
  public static Path scratchFolder() {
    SparkEnv running = SparkEnv.get();
    if (running == null) {
      return Folders.temporary();
    }
    try {
      return Path.of(Utils.getLocalDir(running.conf()));
    } catch (LinkageError otherSpark) {
      return Folders.temporary();
    }
  }
}
