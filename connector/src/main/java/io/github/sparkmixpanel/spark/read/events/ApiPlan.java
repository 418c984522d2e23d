package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.client.export.Chunking;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.spark.read.cache.ExportCache;
import io.github.sparkmixpanel.spark.read.cache.ExportCache.CachedDays;
import io.github.sparkmixpanel.spark.scan.Partitions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The requests of one read, for the days that the cache lacks. */
record ApiPlan(
    ApiOrigin origin,
    EventSelection selection,
    @Nullable ExportCache cache,
    CachedDays days,
    SparkSession spark)
    implements ChunkPlan {
  /** Cached days come first, so that a limit is met without a request if it can be. */
  @Override
  public List<List<Chunk>> partitions() {
    Instant now = Instant.now();
    List<Chunk> chunks =
        Stream.concat(days.cached().stream(), requests().stream())
            .map(dates -> new ApiChunk(origin.connection(), dates, selection))
            .<Chunk>map(
                chunk ->
                    cache == null
                        ? chunk
                        : new CachedChunk(chunk, cache, origin.keys(selection), now))
            .toList();
    return Partitions.roundRobin(
        chunks, selection.limit() == null ? origin.workers(chunks.size(), spark) : 1);
  }

  @Override
  public List<String> facts() {
    int requests = requests().size();
    boolean mayStopEarly =
        selection.limit() != null && requests > 0 && requests + days.cached().size() > 1;
    String note =
        requests > Chunking.REQUESTS_PER_HOUR
            ? " (Mixpanel allows " + Chunking.REQUESTS_PER_HOUR + " an hour)"
            : "";
    List<String> facts = new ArrayList<>();
    facts.add("dates: " + origin.dates(selection).map(DateRange::toString).orElse("none"));
    if (cache != null) {
      int cached = DateRange.daysIn(days.cached());
      facts.add("days cached: " + cached + " of " + (cached + DateRange.daysIn(days.missing())));
    }
    facts.add("requests: " + (mayStopEarly ? "up to " : "") + requests + note);
    return facts;
  }

  private List<DateRange> requests() {
    Chunking chunking = origin.chunking();
    return selection.limit() == null
        ? chunking.split(days.missing())
        : days.missing().stream().flatMap(dates -> chunking.splitWide(dates).stream()).toList();
  }
}
