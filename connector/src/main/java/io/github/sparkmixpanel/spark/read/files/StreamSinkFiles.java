package io.github.sparkmixpanel.spark.read.files;

import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.option.StorageSettings;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.support.io.Locations;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/**
 * Tells which files Spark's streaming file sink has committed. A failed attempt's file stays in the
 * folder beside that of its retry, and only the sink's log tells them apart.
 */
record StreamSinkFiles(SparkSession spark, StorageSettings storage) {
  static final String LOG = "_spark_metadata";

  /**
   * Returns where the log may be of a sink's file, named part-..., or of its folder such as day=1.
   */
  static List<Path> foldersAbove(FileStatus entry) {
    List<Path> folders = new ArrayList<>();
    Path path = entry.getPath();
    boolean isInside =
        entry.isDirectory() ? path.getName().contains("=") : path.getName().startsWith("part-");
    for (; isInside; isInside = path.getName().contains("=")) {
      path = path.getParent();
      folders.add(path);
    }
    return folders;
  }

  /** The sinks are the folders that have a log. */
  List<FileStatus> withoutUncommitted(List<FileStatus> files, Set<Path> sinks) {
    return files.stream()
        .collect(
            Collectors.groupingBy(
                file -> foldersAbove(file).stream().filter(sinks::contains).findFirst()))
        .entrySet()
        .stream()
        .flatMap(
            group ->
                group
                    .getKey()
                    .map(sink -> committed(group.getValue(), sink))
                    .orElse(group.getValue())
                    .stream())
        .toList();
  }

  /**
   * Compares the names, which are unique, since the log still has the old paths of a moved folder.
   */
  private List<FileStatus> committed(List<FileStatus> files, Path sink) {
    Set<String> logged =
        Stream.of(
                spark
                    .read()
                    .options(storage.values())
                    .option("recursiveFileLookup", true)
                    .schema("value STRING")
                    .text(sink.toString())
                    .inputFiles())
            .map(uri -> uri.substring(uri.lastIndexOf('/') + 1))
            .collect(toSet());
    List<FileStatus> committed =
        files.stream().filter(file -> logged.contains(file.getPath().getName())).toList();
    if (committed.size() < files.size()) {
      RequestContexts.onDriver()
          .warn(
              "Files in %s that its stream has not committed, and that are passed over: %s."
                  .formatted(Locations.describe(sink.toUri()), files.size() - committed.size()));
    }
    return committed;
  }
}
