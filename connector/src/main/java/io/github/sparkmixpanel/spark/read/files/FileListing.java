package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.option.PathList;
import io.github.sparkmixpanel.support.Lists;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.security.AccessControlException;

/**
 * Finds the files that a path, a folder or a glob stands for. It walks a glob itself, as Hadoop's
 * own walk enters hidden folders, and fails at a name with a colon.
 */
final class FileListing {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[\\\\]");

  private final FileSystem fileSystem;
  private final List<FileStatus> found = new ArrayList<>();

  /** For the folders that were looked at, whether a stream has its log there. */
  private final Map<Path, Boolean> hasLog = new HashMap<>();

  /** The folders with a log that were listed whole. */
  private final Set<Path> wholeSinks = new HashSet<>();

  private FileListing(FileSystem fileSystem) {
    this.fileSystem = fileSystem;
  }

  static List<ListedFile> list(Path pattern, Configuration hadoop) throws IOException {
    FileListing listing = new FileListing(pattern.getFileSystem(hadoop));
    Path full = listing.fileSystem.makeQualified(pattern);
    // A real name such as "export [1].json" must not be taken for a glob.
    Optional<FileStatus> named = listing.status(full);
    if (named.filter(FileStatus::isFile).isPresent()) {
      return List.of(ListedFile.of(named.get()));
    }

    if (named.isPresent()) {
      listing.take(named.get());
    } else {
      for (String glob : PathList.expandBraces(full.toUri().getPath())) {
        // An empty choice in braces must not stand for the folder above.
        if (!glob.contains("//") && !glob.endsWith("/")) {
          listing.walk(new Path(full, "/"), List.of(glob.substring(1).split("/")));
        }
      }
    }
    listing.hasLog.values().removeIf(has -> !has);
    return Lists.map(
        new StreamSinkFiles(listing.fileSystem)
            .withoutUncommitted(listing.found, listing.hasLog.keySet(), listing.wholeSinks),
        ListedFile::of);
  }

  /** Spark's rule for its own file sources, which is not public. */
  private static boolean isVisible(Path path) {
    String name = path.getName();
    return !name.startsWith(".")
        && !(name.startsWith("_") && !name.contains("="))
        && !name.endsWith("._COPYING_");
  }

  /** A name may be a hidden one only if the glob spells out its start. */
  private void walk(Path from, List<String> names) throws IOException {
    if (names.isEmpty()) {
      Optional<FileStatus> entry = status(from);
      if (entry.isPresent()) {
        take(entry.get());
      }
      return;
    }

    List<String> rest = names.subList(1, names.size());
    if (!WILDCARD.matcher(names.get(0)).find()) {
      walk(new Path(from, new Path(null, null, names.get(0))), rest);
      return;
    }
    boolean asksForHidden = names.get(0).matches("[._].*");
    GlobFilter wanted = new GlobFilter(names.get(0), path -> asksForHidden || isVisible(path));
    for (FileStatus entry : entriesOf(from)) {
      // The listing shows a log even if this role may not look into it.
      if (entry.getPath().getName().equals(StreamSinkFiles.LOG)) {
        hasLog.put(entry.getPath().getParent(), true);
      }
      if (wanted.accept(entry.getPath()) && rest.isEmpty()) {
        take(entry);
      } else if (wanted.accept(entry.getPath()) && entry.isDirectory()) {
        walk(entry.getPath(), rest);
      }
    }
  }

  /** Takes a match, whose stream may have its log further up. */
  private void take(FileStatus match) throws IOException {
    for (Path folder : StreamSinkFiles.foldersAbove(match)) {
      if (!hasLog.containsKey(folder)) {
        hasLog.put(folder, exists(new Path(folder, StreamSinkFiles.LOG)));
      }
    }
    collect(match);
  }

  private void collect(FileStatus entry) throws IOException {
    if (!entry.isDirectory()) {
      found.add(entry);
    } else if ("file".equals(fileSystem.getUri().getScheme())) {
      for (FileStatus inner : fileSystem.listStatus(entry.getPath())) {
        noteIfLog(inner.getPath());
        if (isVisible(inner.getPath())) {
          collect(inner);
        }
      }
    } else {
      // An object store lists a whole tree at once, where a pipeline has a folder for each hour.
      int depth = entry.getPath().depth();
      for (RemoteIterator<LocatedFileStatus> all = fileSystem.listFiles(entry.getPath(), true);
          all.hasNext(); ) {
        FileStatus file = all.next();
        noteIfLog(file.getPath().getParent());
        if (Stream.iterate(file.getPath(), path -> path.depth() > depth, Path::getParent)
            .allMatch(FileListing::isVisible)) {
          found.add(file);
        }
      }
    }
  }

  private void noteIfLog(Path path) {
    if (path.getName().equals(StreamSinkFiles.LOG)) {
      hasLog.put(path.getParent(), true);
      wholeSinks.add(path.getParent());
    }
  }

  /** A role may be allowed nothing above the path that it was given. */
  private boolean exists(Path path) throws IOException {
    try {
      return fileSystem.exists(path);
    } catch (AccessDeniedException | AccessControlException outOfReach) {
      return false;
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
