package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.option.PathList;
import io.github.sparkmixpanel.support.Lists;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;

/**
 * Finds the files that a path, a folder or a glob stands for. It walks a glob itself, as Hadoop's
 * own walk enters hidden folders, and fails at a name with a colon.
 */
final class FileListing {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[\\\\]");

  private final FileSystem fileSystem;
  private final List<FileStatus> found = new ArrayList<>();

  private FileListing(FileSystem fileSystem) {
    this.fileSystem = fileSystem;
  }

  static List<ListedFile> list(Path pattern, Configuration hadoop, StreamSinkFiles sinks)
      throws IOException {
    FileListing listing = new FileListing(pattern.getFileSystem(hadoop));
    Path full = listing.fileSystem.makeQualified(pattern);
    // A real name such as "export [1].json" must not be taken for a glob.
    Optional<FileStatus> named = listing.status(full);
    if (named.filter(FileStatus::isFile).isPresent()) {
      return List.of(ListedFile.of(named.get()));
    }

    if (named.isPresent()) {
      listing.collect(named.get());
    } else {
      for (String glob : PathList.expandBraces(full.toUri().getPath())) {
        listing.walk(
            new Path(full, "/"),
            Stream.of(glob.split("/")).filter(name -> !name.isEmpty()).toList());
      }
    }
    return Lists.map(sinks.withoutUncommitted(listing.found), ListedFile::of);
  }

  /** Spark's rule for its own file sources, which is not public. */
  private static boolean isVisible(Path path) {
    String name = path.getName();
    return !name.startsWith(".")
        && !(name.startsWith("_") && !name.contains("="))
        && !name.endsWith("._COPYING_");
  }

  /** A wildcard matches only visible names, while a name that is spelt out may be a hidden one. */
  private void walk(Path from, List<String> names) throws IOException {
    if (names.isEmpty()) {
      Optional<FileStatus> entry = status(from);
      if (entry.isPresent()) {
        collect(entry.get());
      }
      return;
    }

    List<String> rest = names.subList(1, names.size());
    if (!WILDCARD.matcher(names.get(0)).find()) {
      walk(new Path(from, new Path(null, null, names.get(0))), rest);
      return;
    }
    GlobFilter wanted = new GlobFilter(names.get(0), FileListing::isVisible);
    for (FileStatus entry : entriesOf(from)) {
      if (wanted.accept(entry.getPath()) && rest.isEmpty()) {
        collect(entry);
      } else if (wanted.accept(entry.getPath()) && entry.isDirectory()) {
        walk(entry.getPath(), rest);
      }
    }
  }

  private void collect(FileStatus entry) throws IOException {
    if (!entry.isDirectory()) {
      found.add(entry);
    } else if ("file".equals(fileSystem.getUri().getScheme())) {
      for (FileStatus inner : fileSystem.listStatus(entry.getPath(), FileListing::isVisible)) {
        collect(inner);
      }
    } else {
      // An object store lists a whole tree at once, where a pipeline has a folder for each hour.
      int depth = entry.getPath().depth();
      for (RemoteIterator<LocatedFileStatus> all = fileSystem.listFiles(entry.getPath(), true);
          all.hasNext(); ) {
        FileStatus file = all.next();
        if (Stream.iterate(file.getPath(), path -> path.depth() > depth, Path::getParent)
            .allMatch(FileListing::isVisible)) {
          found.add(file);
        }
      }
    }
  }

  private List<FileStatus> entriesOf(Path folder) throws IOException {
    try {
      // A file lists itself.
      return Stream.of(fileSystem.listStatus(folder))
          .filter(entry -> entry.getPath().depth() > folder.depth())
          .toList();
    } catch (FileNotFoundException absent) {
      return List.of();
    }
  }

  private Optional<FileStatus> status(Path path) throws IOException {
    try {
      return Optional.of(fileSystem.getFileStatus(path));
    } catch (FileNotFoundException absent) {
      return Optional.empty();
    }
  }
}
