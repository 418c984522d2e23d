package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.export.EventStream;
import io.github.sparkmixpanel.export.EventStreams;
import io.github.sparkmixpanel.spark.cache.CacheKey;
import io.github.sparkmixpanel.spark.cache.CachedExport;
import io.github.sparkmixpanel.spark.cache.ExportCache;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A chunk that is read from the cache as far as it can be, and otherwise fills it. */
record CachedChunk(Chunk chunk, ExportCache cache, List<CacheKey> keys, Instant plannedAt)
    implements EventPiece {
  @Override
  public String label() {
    return chunk.label();
  }

  @Override
  public Optional<DateRange> days() {
    return chunk.days();
  }

  @Override
  public EventStream open(Caller caller, Decoding decoding, @Nullable Integer limit) {
    EventStream all =
        new CachedExport(
            cache,
            chunk.dates(),
            keys,
            plannedAt,
            decoding,
            caller,
            (days, keeper) -> chunk.download(days, caller, decoding, limit, keeper));
    EventStream wanted = EventStreams.filter(all, chunk.selection().afterDates());
    return limit == null ? wanted : EventStreams.limit(wanted, limit);
  }
}
