package io.github.sparkmixpanel.spark.read.events;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.client.export.Chunking;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.spark.read.cache.CacheFolder;
import io.github.sparkmixpanel.spark.read.cache.CacheKey;
import io.github.sparkmixpanel.spark.read.cache.ExportCache;
import io.github.sparkmixpanel.spark.read.cache.ExportCache.CachedDays;
import io.github.sparkmixpanel.spark.session.QueryContext;
import io.github.sparkmixpanel.spark.session.SparkSettings;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Events from Mixpanel's export API, or from the cache of it.
 *
 * @param ofOptions the cache key of the options alone, before a query narrows the read
 */
record ApiOrigin(
    Connection connection, Chunking chunking, @Nullable CacheFolder cache, CacheKey ofOptions)
    implements EventOrigin {
  private static final int SAMPLE_DAYS_WITHOUT_BOUND = 30;

  static ApiOrigin of(
      Options options, SessionResolver sessions, EventSelection given, QueryContext load) {
    Chunking chunking =
        new Chunking(
            options.find(EventOptions.CHUNK_DAYS).orElse(null),
            options.find(EventOptions.MAX_WORKERS).orElse(null));
    Connection connection = sessions.connection(options);
    return new ApiOrigin(
        connection,
        chunking,
        CacheFolder.of(options, connection, given.zone(), load).orElse(null),
        keyOf(given));
  }

  @Override
  public String name() {
    return connection.project();
  }

  @Override
  public ChunkPlan plan(EventSelection selection, SparkSession spark) {
    Optional<DateRange> dates = dates(selection);
    ExportCache opened = cache == null ? null : cache.open(spark);
    CachedDays days =
        opened == null || dates.isEmpty()
            ? new CachedDays(List.of(), dates.stream().toList())
            : opened.cachedDays(dates.get(), keys(selection), Instant.now());
    return new ApiPlan(this, selection, opened, days, spark);
  }

  @Override
  public void prepare() {
    connection.access().credential().current();
  }

  /** Samples the latest days, in one request, because they have the properties in use today. */
  @Override
  public EventSelection forSample(EventSelection selection) {
    LocalDate last = lastDay(selection);
    LocalDate from =
        requireNonNullElse(selection.from(), last.minusDays(SAMPLE_DAYS_WITHOUT_BOUND - 1));
    int days = requireNonNullElse(chunking.chunkDays(), EventOptions.MAX_CHUNK_DAYS);
    return selection.withDates(
        new DateRange(Collections.max(List.of(from, last.minusDays(days - 1))), last));
  }

  @Override
  public Optional<Long> projectId() {
    return Optional.ofNullable(connection.access().projectId());
  }

  @Override
  public Optional<DateRange> dates(EventSelection selection) {
    if (selection.isImpossible()) {
      return Optional.empty();
    }
    LocalDate from = selection.from();
    if (from == null) {
      throw new ConfigException(
          "A read of events needs a first day. Set the option from_date or, in a batch read, filter on event_time,"
              + " such as event_time >= '2025-01-01'.");
    }
    return DateRange.between(Collections.max(List.of(from, LocalDate.EPOCH)), lastDay(selection));
  }

  int workers(int requests, SparkSession spark) {
    Integer cap = chunking.maxWorkers();
    if (cap != null) {
      return cap;
    }
    int most = EventOptions.MAX_CONCURRENT_EXPORTS;
    return SparkSettings.taskSlots(spark) > most ? most : requests;
  }

  List<CacheKey> keys(EventSelection selection) {
    return keyOf(selection).andWider(ofOptions);
  }

  private static CacheKey keyOf(EventSelection selection) {
    return new CacheKey(selection.names(), selection.where());
  }

  private static LocalDate lastDay(EventSelection selection) {
    return requireNonNull(selection.to());
  }
}
