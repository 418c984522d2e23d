package io.github.sparkmixpanel.spark.read.files;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.jspecify.annotations.Nullable;

/** Finds the files that a path, a folder or a glob stands for. */
final class FileListing {
  private FileListing() {}

  static List<ListedFile> list(Path pattern, Configuration hadoop) throws IOException {
    FileSystem fileSystem = pattern.getFileSystem(hadoop);
    List<ListedFile> files = new ArrayList<>();
    // A real name such as "export [1].json" must not be taken for a glob.
    if (fileSystem.exists(pattern)) {
      collect(fileSystem, fileSystem.getFileStatus(pattern), files);
    } else {
      collectVisible(fileSystem, fileSystem.globStatus(pattern), files);
    }
    return files;
  }

  private static void collect(FileSystem fileSystem, FileStatus entry, List<ListedFile> files)
      throws IOException {
    if (!entry.isDirectory()) {
      files.add(ListedFile.of(entry));
    } else if ("file".equals(fileSystem.getUri().getScheme())) {
      collectVisible(fileSystem, fileSystem.listStatus(entry.getPath()), files);
    } else {
      // An object store lists a whole tree at once, where a pipeline has a folder for each hour.
      int depth = entry.getPath().depth();
      for (RemoteIterator<LocatedFileStatus> all = fileSystem.listFiles(entry.getPath(), true);
          all.hasNext(); ) {
        FileStatus file = all.next();
        if (Stream.iterate(file.getPath(), path -> path.depth() > depth, Path::getParent)
            .allMatch(FileListing::isVisible)) {
          files.add(ListedFile.of(file));
        }
      }
    }
  }

  /** Passes over names such as _SUCCESS and .DS_Store, as Spark's own sources do. */
  private static boolean isVisible(Path path) {
    return !path.getName().startsWith(".") && !path.getName().startsWith("_");
  }

  private static void collectVisible(
      FileSystem fileSystem, FileStatus @Nullable [] entries, List<ListedFile> files)
      throws IOException {
    for (FileStatus entry : requireNonNullElse(entries, new FileStatus[0])) {
      if (isVisible(entry.getPath())) {
        collect(fileSystem, entry, files);
      }
    }
  }
}
