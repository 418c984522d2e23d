package io.github.sparkmixpanel.spark.cache;

import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.io.Home;
import io.github.sparkmixpanel.option.CacheOptions;
import io.github.sparkmixpanel.option.EventOptions;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.spark.scan.Callers;
import io.github.sparkmixpanel.spark.scan.QueryContext;
import io.github.sparkmixpanel.spark.scan.SparkSettings;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** One project's part of {@code cache_dir}, and how long its entries are trusted. */
public record CacheFolder(URI root, Freshness freshness) implements Serializable {
  private static final String LAYOUT = "v1";

  public static Optional<CacheFolder> of(
      Options options, Connection connection, ZoneId zone, QueryContext load) {
    if (!options.has(CacheOptions.CACHE_DIR)) {
      return Optional.empty();
    }
    Freshness freshness =
        new Freshness(
            options.get(EventOptions.LOOKBACK_DAYS),
            options.get(CacheOptions.CACHE_TTL),
            options.get(CacheOptions.REFRESH)
                ? load.now().truncatedTo(ChronoUnit.MILLIS)
                : Instant.MIN,
            zone);
    try {
      String text = options.get(CacheOptions.CACHE_DIR);
      Path folder = new Path(text.startsWith("~/") ? Home.folder() + text.substring(1) : text);
      FileSystem files = folder.getFileSystem(SparkSettings.hadoop(load.spark()));
      Path root =
          files.makeQualified(new Path(folder, LAYOUT + "/" + CacheKey.folderOf(connection)));
      if (!files.exists(root) && !files.mkdirs(root)) {
        throw new IOException("no folder can be made in it");
      }
      if (files instanceof LocalFileSystem && !load.spark().sparkContext().isLocal()) {
        Callers.onDriver()
            .warn(
                "cache_dir is a local path, which saves requests only if the driver and all executors share it.");
      }
      return Optional.of(new CacheFolder(root.toUri(), freshness));
    } catch (IOException | IllegalArgumentException e) {
      throw options.invalid(
          CacheOptions.CACHE_DIR,
          "it cannot be used (" + e + "); give a folder that can be written");
    }
  }

  public ExportCache open(SparkSession spark) {
    return new ExportCache(this, new SerializableConfiguration(SparkSettings.hadoop(spark)));
  }

  /** Some file systems take a password in the address. */
  @Override
  public String toString() {
    return root.getPath();
  }
}
