package io.github.sparkmixpanel.spark.read.cache;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.TransferException;
import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;

/** A cache folder and the Hadoop settings that reach it, which can travel to executors. */
public record ExportCache(CacheFolder folder, SerializableConfiguration hadoop)
    implements Serializable {

  /** The days of a read that the cache holds, by entry, and those that it lacks. */
  public record CachedDays(List<DateRange> cached, List<DateRange> missing) {}

  public CachedDays cachedDays(DateRange dates, List<CacheKey> keys, Instant now) {
    List<CacheCoverage.Run> runs = runs(dates, keys, now, Set.of());
    return new CachedDays(datesOf(runs, true), datesOf(runs, false));
  }

  List<CacheCoverage.Run> runs(
      DateRange dates, List<CacheKey> keys, Instant now, Set<CacheEntry> damaged) {
    try {
      return CacheCoverage.of(
          dates,
          store().list(keys),
          (entry, day) -> !damaged.contains(entry) && freshness().trusts(entry, day, now));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  CacheFreshness freshness() {
    return folder.freshness();
  }

  CacheStore store() throws IOException {
    return new CacheStore(new Path(folder.root()), hadoop.value());
  }

  /** Going on without the cache would spend requests on days that it holds. */
  TransferException unreadable(IOException cause) {
    return new TransferException(
        "Cannot read cache_dir at %s (%s). Mend it, or leave the option out."
            .formatted(folder, cause),
        cause);
  }

  private static List<DateRange> datesOf(List<CacheCoverage.Run> runs, boolean cached) {
    return runs.stream()
        .filter(run -> run.entry().isPresent() == cached)
        .map(CacheCoverage.Run::dates)
        .toList();
  }
}
