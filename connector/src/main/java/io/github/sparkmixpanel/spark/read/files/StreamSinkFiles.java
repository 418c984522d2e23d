package io.github.sparkmixpanel.spark.read.files;

import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.support.io.Locations;
import io.github.sparkmixpanel.support.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Tells which files Spark's streaming file sink has committed. A failed attempt's file stays in the
 * folder beside that of its retry, and only the sink's log tells them apart.
 */
record StreamSinkFiles(FileSystem fileSystem) {
  static final String LOG = "_spark_metadata";

  /** A batch's number. A compacted batch repeats all earlier ones. */
  private static final Pattern BATCH = Pattern.compile("(\\d{1,18})(\\.compact)?");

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

  /**
   * Returns the files without those that a sink has not committed.
   *
   * @param sinks the folders that have a log
   * @param whole those of them whose every file was listed
   */
  List<FileStatus> withoutUncommitted(List<FileStatus> files, Set<Path> sinks, Set<Path> whole)
      throws IOException {
    Map<Optional<Path>, List<FileStatus>> bySink =
        files.stream()
            .collect(
                Collectors.groupingBy(
                    file -> foldersAbove(file).stream().filter(sinks::contains).findFirst()));
    List<FileStatus> kept = new ArrayList<>(bySink.getOrDefault(Optional.empty(), List.of()));
    for (Path sink : sinks) {
      Set<String> logged = namesInLog(sink);
      List<FileStatus> listed = bySink.getOrDefault(Optional.of(sink), List.of());
      List<FileStatus> committed =
          listed.stream().filter(file -> logged.contains(file.getPath().getName())).toList();
      warn(
          "Files in %s that its stream has not committed, and that are passed over: %s.",
          sink, listed.size() - committed.size());
      warn(
          "Files that the stream of %s has committed, but that are no longer there: %s.",
          sink, whole.contains(sink) ? logged.size() - committed.size() : 0);
      kept.addAll(committed);
    }
    return kept;
  }

  /**
   * Spark's own reader takes a log that it cannot open for no log, and so reads every file. The
   * names are unique, and unlike the paths they still hold once the folder has been moved.
   */
  private Set<String> namesInLog(Path sink) throws IOException {
    NavigableMap<Long, Path> batches = new TreeMap<>();
    for (FileStatus file : fileSystem.listStatus(new Path(sink, LOG))) {
      Matcher batch = BATCH.matcher(file.getPath().getName());
      if (batch.matches()) {
        batches.put(Long.valueOf(batch.group(1)), file.getPath());
      }
    }
    Set<String> names = new HashSet<>();
    for (long number = batches.isEmpty() ? -1 : batches.lastKey(); number >= 0; number--) {
      Path batch = batches.get(number);
      if (batch == null) {
        throw new IOException(
            "the stream's log in %s lacks batch %s"
                .formatted(Locations.describe(sink.toUri()), number));
      }
      addNames(batch, names);
      if (batch.getName().endsWith(".compact")) {
        break;
      }
    }
    return names;
  }

  /** A batch is a line with its version, and then a line of JSON for each file. */
  private void addNames(Path batch, Set<String> names) throws IOException {
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(fileSystem.open(batch), StandardCharsets.UTF_8))) {
      if (!"v1".equals(lines.readLine())) {
        throw new IOException(
            "the stream's log " + Locations.describe(batch.toUri()) + " is not of version 1");
      }
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String path =
            Json.tryParse(line)
                .flatMap(entry -> entry.path("path").stringValueOpt())
                .orElseThrow(
                    () ->
                        new IOException(
                            "the stream's log "
                                + Locations.describe(batch.toUri())
                                + " is damaged"));
        names.add(path.substring(path.lastIndexOf('/') + 1));
      }
    }
  }

  private static void warn(String text, Path sink, int files) {
    if (files > 0) {
      RequestContexts.onDriver().warn(text.formatted(Locations.describe(sink.toUri()), files));
    }
  }
}
