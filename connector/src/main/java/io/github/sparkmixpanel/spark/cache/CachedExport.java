package io.github.sparkmixpanel.spark.cache;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Usage;
import io.github.sparkmixpanel.export.ChainedEvents;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.export.EventStream;
import io.github.sparkmixpanel.export.EventStreams;
import io.github.sparkmixpanel.export.Keeper;
import io.github.sparkmixpanel.export.SavedExport;
import io.github.sparkmixpanel.io.ScratchFile;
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
 * The events of some days: from the cache where it holds them, and else from Mixpanel. The cache is
 * looked at in the task, so that another job's download, or this task's own first run, counts.
 */
public final class CachedExport extends ChainedEvents {
  /** Starts a download that offers its whole body to the keeper. */
  @FunctionalInterface
  public interface Downloader {
    EventStream open(DateRange dates, Keeper keeper);
  }

  private final ExportCache cache;
  private final List<CacheKey> keys;
  private final Instant plannedAt;
  private final Decoding decoding;
  private final Caller caller;
  private final Downloader downloader;
  private final Set<Entry> damaged = new HashSet<>();
  private final Deque<Coverage.Run> runs;

  /** The first key is the download's own. Events under the others still need filtering. */
  public CachedExport(
      ExportCache cache,
      DateRange dates,
      List<CacheKey> keys,
      Instant plannedAt,
      Decoding decoding,
      Caller caller,
      Downloader downloader) {
    this.cache = cache;
    this.keys = keys;
    this.plannedAt = plannedAt;
    this.decoding = decoding;
    this.caller = caller;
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
  private @Nullable EventStream open(Coverage.Run run) {
    DateRange dates = run.dates();
    if (run.entry().isEmpty()) {
      return downloader.open(dates, new EntryWriter(cache, keys.get(0), dates, caller));
    }
    Entry entry = run.entry().get();
    ScratchFile copy = new ScratchFile(caller.scratchFolder());
    try {
      // Checked whole before its first row is handed on, so that a second fetch repeats none.
      if (cache.shelf().copy(entry, copy)) {
        caller.usage().add(Usage.Counter.CACHED_DAYS, dates.days());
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

  private EventStream read(Entry entry, ScratchFile copy, DateRange dates) {
    EventStream all =
        SavedExport.ofCopy(copy, decoding, "The cached export of " + entry.dates(), caller.usage());
    ZoneId zone = cache.freshness().zone();
    return dates.equals(entry.dates())
        ? all
        : EventStreams.filter(all, event -> dates.contains(event.time().date(zone)));
  }

  private void drop(Entry entry) {
    damaged.add(entry);
    caller.warn(
        "The cached export of %s is damaged or gone, so it is fetched again."
            .formatted(entry.dates()));
    try {
      cache.shelf().drop(entry);
    } catch (IOException e) {
      caller.warn("It cannot be deleted: " + e);
    }
  }
}
