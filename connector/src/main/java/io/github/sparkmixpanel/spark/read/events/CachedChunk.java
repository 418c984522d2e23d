package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.EventStreams;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.spark.read.cache.CacheKey;
import io.github.sparkmixpanel.spark.read.cache.CachedExport;
import io.github.sparkmixpanel.spark.read.cache.ExportCache;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A chunk that is read from the cache as far as it can be, and otherwise fills it. */
record CachedChunk(ApiChunk chunk, ExportCache cache, List<CacheKey> keys, Instant plannedAt)
    implements Chunk {
  @Override
  public String label() {
    return chunk.label();
  }

  @Override
  public Optional<DateRange> days() {
    return chunk.days();
  }

  @Override
  public EventStream open(
      RequestContext context, ExportDecoding decoding, @Nullable Integer limit) {
    EventStream all =
        new CachedExport(
            cache,
            chunk.dates(),
            keys,
            plannedAt,
            decoding,
            context,
            (days, listener) -> chunk.download(days, context, decoding, limit, listener));
    EventStream wanted = EventStreams.filter(all, chunk.selection().afterDates());
    return limit == null ? wanted : EventStreams.limit(wanted, limit);
  }
}
