package io.github.sparkmixpanel.spark.read.files;

import static java.util.stream.Collectors.toSet;

import io.github.sparkmixpanel.option.StorageSettings;
import io.github.sparkmixpanel.spark.session.Callers;
import io.github.sparkmixpanel.support.io.Locations;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/**
 * Tells which files Spark's streaming file sink has committed. A failed attempt's file stays in the
 * folder beside that of its retry, and only the sink's log tells them apart.
 */
record StreamSinkFiles(SparkSession spark, StorageSettings storage, Configuration hadoop) {
  List<FileStatus> withoutUncommitted(List<FileStatus> files) throws IOException {
    Map<Optional<Path>, List<FileStatus>> bySink =
        files.stream().collect(Collectors.groupingBy(file -> possibleSinkOf(file.getPath())));
    List<FileStatus> kept = new ArrayList<>();
    for (Map.Entry<Optional<Path>, List<FileStatus>> group : bySink.entrySet()) {
      Path sink = group.getKey().orElse(null);
      boolean hasLog =
          sink != null && sink.getFileSystem(hadoop).exists(new Path(sink, "_spark_metadata"));
      kept.addAll(sink != null && hasLog ? committed(group.getValue(), sink) : group.getValue());
    }
    return kept;
  }

  /** A sink writes files named part-..., in its folder or in partition folders such as day=1. */
  private static Optional<Path> possibleSinkOf(Path file) {
    return file.getName().startsWith("part-")
        ? Stream.iterate(file.getParent(), Path::getParent)
            .filter(folder -> !folder.getName().contains("="))
            .findFirst()
        : Optional.empty();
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
                    .schema("value STRING")
                    .text(sink.toString())
                    .inputFiles())
            .map(uri -> uri.substring(uri.lastIndexOf('/') + 1))
            .collect(toSet());
    List<FileStatus> committed =
        files.stream().filter(file -> logged.contains(file.getPath().getName())).toList();
    if (committed.size() < files.size()) {
      Callers.onDriver()
          .warn(
              "Files in %s that its stream has not committed, and that are passed over: %s."
                  .formatted(Locations.describe(sink.toUri()), files.size() - committed.size()));
    }
    return committed;
  }
}
