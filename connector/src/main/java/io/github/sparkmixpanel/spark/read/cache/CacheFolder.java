package io.github.sparkmixpanel.spark.read.cache;

import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.StorageSettings;
import io.github.sparkmixpanel.option.declared.CacheOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.spark.session.HadoopFolders;
import io.github.sparkmixpanel.spark.session.QueryContext;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.support.io.Locations;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** One project's part of {@code cache_dir}, and how long its entries are trusted. */
public record CacheFolder(URI root, CacheFreshness freshness, StorageSettings storage)
    implements Serializable {
  private static final String LAYOUT = "v1";

  public static Optional<CacheFolder> of(
      Options options, Connection connection, ZoneId zone, QueryContext load) {
    if (!options.has(CacheOptions.CACHE_DIR)) {
      return Optional.empty();
    }
    CacheFreshness freshness =
        new CacheFreshness(
            options.get(EventOptions.LOOKBACK_DAYS),
            options.get(CacheOptions.CACHE_TTL),
            options.get(CacheOptions.REFRESH)
                ? load.now().truncatedTo(ChronoUnit.MILLIS)
                : Instant.MIN,
            zone);
    try {
      Configuration hadoop = HadoopFolders.configuration(load.spark(), options.storage());
      Path root =
          HadoopFolders.create(
              options.get(CacheOptions.CACHE_DIR)
                  + "/"
                  + LAYOUT
                  + "/"
                  + CacheKey.folderOf(connection),
              hadoop);
      if (root.getFileSystem(hadoop) instanceof LocalFileSystem
          && !load.spark().sparkContext().isLocal()) {
        RequestContexts.onDriver()
            .warn(
                "cache_dir is a local path, which saves requests only if the driver and all executors share it.");
      }
      return Optional.of(new CacheFolder(root.toUri(), freshness, options.storage()));
    } catch (IOException | IllegalArgumentException e) {
      throw options.invalid(
          CacheOptions.CACHE_DIR,
          "it cannot be used (" + e + "); give a folder that can be written");
    }
  }

  public ExportCache open(SparkSession spark) {
    return new ExportCache(
        this, new SerializableConfiguration(HadoopFolders.configuration(spark, storage)));
  }

  @Override
  public String toString() {
    return Locations.describe(root);
  }
}
