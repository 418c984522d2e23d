package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.CacheOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.spark.compat.SessionInternals;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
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
    Configuration hadoop = SessionInternals.hadoopConf(spark);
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
    return files.get(0).name() + (files.size() == 1 ? "" : " and other files");
  }

  @Override
  public ChunkPlan plan(EventSelection selection, SparkSession spark) {
    return new FilePlan(
        this, selection, new SerializableConfiguration(SessionInternals.hadoopConf(spark)));
  }

  @Override
  public OptionalLong estimatedBytes() {
    return OptionalLong.of(files.stream().mapToLong(ExportFile::bytes).sum() * INFLATION);
  }

  @Override
  public EventSelection forSample(EventSelection selection) {
    return selection;
  }
}
