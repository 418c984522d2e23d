package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.CacheOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.spark.read.files.FileSet;
import java.util.OptionalLong;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Events from exports that the user saved, or from the files of a pipeline. */
record FileOrigin(FileSet files, boolean hasDatedFolders, @Nullable Integer maxWorkers)
    implements EventOrigin {
  static FileOrigin of(Options options, SparkSession spark) {
    options.refuseTogether(
        EventOptions.WHERE,
        EventOptions.FILES,
        "only Mixpanel evaluates where, so filter the DataFrame instead");
    if (options.has(CacheOptions.CACHE_DIR, Options.Layer.READ)) {
      options.refuseTogether(
          CacheOptions.CACHE_DIR, EventOptions.FILES, "only downloads are cached");
    }
    return new FileOrigin(
        FileSet.list(options, EventOptions.FILES, spark),
        options.get(EventOptions.DATED_FOLDERS),
        options.find(EventOptions.MAX_WORKERS).orElse(null));
  }

  @Override
  public String name() {
    return files.name();
  }

  @Override
  public ChunkPlan plan(EventSelection selection, SparkSession spark) {
    return new FilePlan(this, selection, spark);
  }

  @Override
  public OptionalLong estimatedBytes() {
    return files.estimatedBytes();
  }

  @Override
  public EventSelection forSample(EventSelection selection) {
    return selection;
  }
}
