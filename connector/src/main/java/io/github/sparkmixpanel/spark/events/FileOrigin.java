package io.github.sparkmixpanel.spark.events;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.export.EventStream;
import io.github.sparkmixpanel.export.EventStreams;
import io.github.sparkmixpanel.export.SavedExport;
import io.github.sparkmixpanel.option.CacheOptions;
import io.github.sparkmixpanel.option.EventOptions;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.spark.scan.Partitions;
import io.github.sparkmixpanel.spark.scan.SparkSettings;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Events from exports that the user saved. The files are listed once, at {@code load()}. */
record FileOrigin(List<ExportFile> files, @Nullable Integer maxWorkers) implements EventOrigin {
  /** Any file may be gzip, which shrinks an export about so much at most. */
  private static final int INFLATION = 20;

  static FileOrigin of(Options options, SparkSession spark) {
    options.refuseTogether(
        EventOptions.WHERE,
        EventOptions.FILES,
        "only Mixpanel evaluates where, so filter the DataFrame instead");
    if (options.has(CacheOptions.CACHE_DIR, Options.Layer.READ)) {
      options.refuseTogether(
          CacheOptions.CACHE_DIR, EventOptions.FILES, "only downloads are cached");
    }
    Configuration hadoop = SparkSettings.hadoop(spark);
    SortedSet<ExportFile> files = new TreeSet<>(Comparator.comparing(ExportFile::uri));
    for (String pattern : options.get(EventOptions.FILES)) {
      try {
        List<ExportFile> found = FileListing.list(new Path(pattern), hadoop);
        if (found.isEmpty()) {
          throw options.invalid(
              EventOptions.FILES, "no file matches " + pattern + "; check the path");
        }
        files.addAll(found);
      } catch (IOException | IllegalArgumentException e) {
        throw options.invalid(
            EventOptions.FILES, "it cannot be listed (" + e + "); check the path");
      }
    }
    return new FileOrigin(List.copyOf(files), options.find(EventOptions.MAX_WORKERS).orElse(null));
  }

  @Override
  public String name() {
    return nameOf(files.get(0).uri()) + (files.size() == 1 ? "" : " and other files");
  }

  @Override
  public List<List<EventPiece>> plan(EventSelection selection, SparkSession spark) {
    SerializableConfiguration hadoop = new SerializableConfiguration(SparkSettings.hadoop(spark));
    List<EventPiece> pieces =
        files.stream()
            .<EventPiece>map(file -> new SavedFile(file.uri(), selection, hadoop))
            .toList();
    int workers = requireNonNullElse(maxWorkers, pieces.size());
    return Partitions.deal(pieces, selection.limit() == null ? workers : 1);
  }

  @Override
  public OptionalLong estimatedBytes() {
    return OptionalLong.of(files.stream().mapToLong(ExportFile::bytes).sum() * INFLATION);
  }

  @Override
  public List<String> describe(EventSelection selection, SparkSession spark) {
    return List.of(
        "dates: %s to %s"
            .formatted(
                Objects.toString(selection.from(), "first"),
                Objects.toString(selection.to(), "last")),
        "files: " + files.size(),
        "requests: 0");
  }

  @Override
  public EventSelection forSample(EventSelection selection) {
    return selection;
  }

  /** Leaves out the authority, where some file systems take a password. */
  private static String nameOf(URI file) {
    return file.getPath();
  }

  private record SavedFile(URI file, EventSelection selection, SerializableConfiguration hadoop)
      implements EventPiece {
    @Override
    public String label() {
      return nameOf(file);
    }

    @Override
    public EventStream open(Caller caller, Decoding decoding, @Nullable Integer limit) {
      Path path = new Path(file);
      try {
        InputStream in = path.getFileSystem(hadoop.value()).open(path);
        EventStream all = SavedExport.ofFile(in, decoding, nameOf(file), caller.usage());
        EventStream wanted = EventStreams.filter(all, selection.fromScratch());
        return limit == null ? wanted : EventStreams.limit(wanted, limit);
      } catch (IOException e) {
        throw new TransferException(
            "Cannot open the file %s (%s). Every executor must be able to read it."
                .formatted(nameOf(file), e.getMessage()),
            e);
      }
    }
  }
}
