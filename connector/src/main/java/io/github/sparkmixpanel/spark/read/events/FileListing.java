package io.github.sparkmixpanel.spark.read.events;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Finds the files that a path, a folder or a glob stands for. */
final class FileListing {
  private FileListing() {}

  static List<ExportFile> list(Path pattern, Configuration hadoop) throws IOException {
    FileSystem fileSystem = pattern.getFileSystem(hadoop);
    List<ExportFile> files = new ArrayList<>();
    // A real name such as "export [1].json" must not be taken for a glob.
    if (fileSystem.exists(pattern)) {
      collect(fileSystem, fileSystem.getFileStatus(pattern), files);
    } else {
      collectVisible(fileSystem, fileSystem.globStatus(pattern), files);
    }
    return files;
  }

  private static void collect(FileSystem fileSystem, FileStatus entry, List<ExportFile> files)
      throws IOException {
    if (entry.isDirectory()) {
      collectVisible(fileSystem, fileSystem.listStatus(entry.getPath()), files);
    } else {
      files.add(ExportFile.of(entry));
    }
  }

  /** Passes over names such as _SUCCESS and .DS_Store, as Spark's own sources do. */
  private static void collectVisible(
      FileSystem fileSystem, FileStatus @Nullable [] entries, List<ExportFile> files)
      throws IOException {
    for (FileStatus entry : requireNonNullElse(entries, new FileStatus[0])) {
      if (!entry.getPath().getName().matches("[._].*")) {
        collect(fileSystem, entry, files);
      }
    }
  }
}
