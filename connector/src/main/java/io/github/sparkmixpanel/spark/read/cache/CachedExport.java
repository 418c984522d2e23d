package io.github.sparkmixpanel.spark.read.cache;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.export.ChainedEvents;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.export.DownloadListener;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.EventStreams;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.client.export.SavedExport;
import io.github.sparkmixpanel.support.io.ScratchFile;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The events of some days: from the cache where it holds them, and else from Mixpanel. The task
 * itself checks the cache, so that it finds what another job, or its own earlier attempt,
 * downloaded.
 */
public final class CachedExport extends ChainedEvents {
  /** Starts a download that offers its whole body to the listener. */
  @FunctionalInterface
  public interface Downloader {
    EventStream open(DateRange dates, DownloadListener listener);
  }

  private final ExportCache cache;
  private final List<CacheKey> keys;
  private final Instant plannedAt;
  private final ExportDecoding decoding;
  private final RequestContext context;
  private final Downloader downloader;
  private final Set<CacheEntry> damaged = new HashSet<>();
  private final Deque<CacheCoverage.Run> runs;

  /** The first key is the download's own. Events under the others still need filtering. */
  public CachedExport(
      ExportCache cache,
      DateRange dates,
      List<CacheKey> keys,
      Instant plannedAt,
      ExportDecoding decoding,
      RequestContext context,
      Downloader downloader) {
    this.cache = cache;
    this.keys = keys;
    this.plannedAt = plannedAt;
    this.decoding = decoding;
    this.context = context;
    this.downloader = downloader;
    this.runs = new ArrayDeque<>(cache.runs(dates, keys, plannedAt, damaged));
  }

  @Override
  protected @Nullable EventStream openNext(long eventsSoFar) {
    EventStream next = null;
    while (next == null && !runs.isEmpty()) {
      next = open(runs.pop());
    }
    return next;
  }

  /** Returns null if the run's entry is damaged; its days are then queued again. */
  private @Nullable EventStream open(CacheCoverage.Run run) {
    DateRange dates = run.dates();
    if (run.entry().isEmpty()) {
      return downloader.open(dates, new CacheEntryWriter(cache, keys.get(0), dates, context));
    }
    CacheEntry entry = run.entry().get();
    ScratchFile copy = new ScratchFile(context.scratchFolder());
    try {
      // Check the whole entry before returning a row, so that downloading it again repeats no row.
      if (cache.store().copy(entry, copy)) {
        context.usage().add(UsageCounters.Counter.CACHED_DAYS, dates.days());
        return read(entry, copy, dates);
      }
    } catch (IOException e) {
      copy.close();
      throw cache.unreadable(e);
    }
    copy.close();
    drop(entry);
    runs.addAll(cache.runs(dates, keys, plannedAt, damaged));
    return null;
  }

  private EventStream read(CacheEntry entry, ScratchFile copy, DateRange dates) {
    EventStream all =
        SavedExport.ofCopy(copy, decoding, "The cached export of " + entry.dates(), context);
    ZoneId zone = cache.freshness().zone();
    return dates.equals(entry.dates())
        ? all
        : EventStreams.filter(all, event -> dates.contains(event.time().date(zone)));
  }

  private void drop(CacheEntry entry) {
    damaged.add(entry);
    context.warn(
        "The cached export of %s is damaged or gone, so it is fetched again."
            .formatted(entry.dates()));
    try {
      cache.store().drop(entry);
    } catch (IOException e) {
      context.warn("It cannot be deleted: " + e);
    }
  }
}
