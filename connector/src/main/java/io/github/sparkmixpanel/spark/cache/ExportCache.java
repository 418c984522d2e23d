package io.github.sparkmixpanel.spark.cache;

import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.io.Home;
import io.github.sparkmixpanel.option.CacheOptions;
import io.github.sparkmixpanel.option.EventOptions;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.spark.scan.Callers;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** One project's part of {@code cache_dir}, as a value that can travel to executors. */
public record ExportCache(URI root, Freshness freshness, HadoopSettings hadoop)
    implements Serializable {
  private static final String LAYOUT = "v1";

  /** The days of a read that the cache holds, by entry, and those that it lacks. */
  public record Holdings(List<DateRange> held, List<DateRange> missing) {}

  public static Optional<ExportCache> of(
      Options options, Connection connection, ZoneId zone, Instant now) {
    if (!options.has(CacheOptions.CACHE_DIR)) {
      return Optional.empty();
    }
    HadoopSettings hadoop = HadoopSettings.ofSession();
    Freshness freshness =
        new Freshness(
            options.get(EventOptions.LOOKBACK_DAYS),
            options.get(CacheOptions.CACHE_TTL),
            options.get(CacheOptions.REFRESH) ? now.truncatedTo(ChronoUnit.MILLIS) : Instant.MIN,
            zone);
    try {
      String text = options.get(CacheOptions.CACHE_DIR);
      Path folder = new Path(text.startsWith("~/") ? Home.folder() + text.substring(1) : text);
      FileSystem files = folder.getFileSystem(hadoop.value());
      Path root =
          files.makeQualified(new Path(folder, LAYOUT + "/" + CacheKey.folderOf(connection)));
      if (!files.exists(root) && !files.mkdirs(root)) {
        throw new IOException("no folder can be made in it");
      }
      if (files instanceof LocalFileSystem && !SparkSession.active().sparkContext().isLocal()) {
        Callers.onDriver()
            .warn(
                "cache_dir is a local path, which saves requests only if the driver and all executors share it.");
      }
      return Optional.of(new ExportCache(root.toUri(), freshness, hadoop));
    } catch (IOException | IllegalArgumentException e) {
      throw options.invalid(
          CacheOptions.CACHE_DIR,
          "it cannot be used (" + e + "); give a folder that can be written");
    }
  }

  public Holdings holdings(DateRange dates, List<CacheKey> keys, Instant now) {
    List<Coverage.Run> runs = runs(dates, keys, now, Set.of());
    return new Holdings(datesOf(runs, true), datesOf(runs, false));
  }

  List<Coverage.Run> runs(DateRange dates, List<CacheKey> keys, Instant now, Set<Entry> damaged) {
    try {
      return Coverage.of(
          dates,
          shelf().list(keys),
          (entry, day) -> !damaged.contains(entry) && freshness.trusts(entry, day, now));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  Shelf shelf() throws IOException {
    return new Shelf(new Path(root), hadoop.value());
  }

  /** Going on without the cache would spend requests on days that it holds. */
  TransferException unreadable(IOException cause) {
    return new TransferException(
        "Cannot read cache_dir at %s (%s). Mend it, or leave the option out."
            .formatted(root.getPath(), cause),
        cause);
  }

  private static List<DateRange> datesOf(List<Coverage.Run> runs, boolean held) {
    return runs.stream()
        .filter(run -> run.entry().isPresent() == held)
        .map(Coverage.Run::dates)
        .toList();
  }

  /** Some file systems take a password in the address. */
  @Override
  public String toString() {
    return root.getPath();
  }
}
