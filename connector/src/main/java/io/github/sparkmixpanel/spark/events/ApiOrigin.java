package io.github.sparkmixpanel.spark.events;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.account.SessionResolver;
import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.export.Chunking;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.option.EventOptions;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.spark.cache.CacheFolder;
import io.github.sparkmixpanel.spark.cache.CacheKey;
import io.github.sparkmixpanel.spark.cache.ExportCache;
import io.github.sparkmixpanel.spark.cache.ExportCache.Holdings;
import io.github.sparkmixpanel.spark.scan.Partitions;
import io.github.sparkmixpanel.spark.scan.QueryContext;
import io.github.sparkmixpanel.spark.scan.SparkSettings;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Events from Mixpanel's export API, or from the cache of it.
 *
 * @param ofOptions what the options alone ask for, before a query narrows it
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

  /** Cached days come first, so that a limit is met without a request if it can be. */
  @Override
  public List<List<EventPiece>> plan(EventSelection selection, SparkSession spark) {
    Instant now = Instant.now();
    ExportCache opened = open(spark);
    Holdings days = holdings(selection, opened, now);
    List<EventPiece> pieces =
        Stream.concat(days.held().stream(), chunks(days, selection).stream())
            .map(dates -> new Chunk(connection, dates, selection))
            .<EventPiece>map(
                chunk ->
                    opened == null ? chunk : new CachedChunk(chunk, opened, keys(selection), now))
            .toList();
    return Partitions.deal(pieces, selection.limit() == null ? workers(pieces.size(), spark) : 1);
  }

  @Override
  public void prepare() {
    connection.access().credential().current();
  }

  @Override
  public List<String> describe(EventSelection selection, SparkSession spark) {
    Holdings days = holdings(selection, open(spark), Instant.now());
    int requests = chunks(days, selection).size();
    boolean mayStopEarly =
        selection.limit() != null && requests > 0 && requests + days.held().size() > 1;
    String note =
        requests > Chunking.REQUESTS_PER_HOUR
            ? " (Mixpanel allows " + Chunking.REQUESTS_PER_HOUR + " an hour)"
            : "";
    List<String> facts = new ArrayList<>();
    facts.add("dates: " + dates(selection).map(DateRange::toString).orElse("none"));
    if (cache != null) {
      int held = DateRange.daysIn(days.held());
      facts.add("days cached: " + held + " of " + (held + DateRange.daysIn(days.missing())));
    }
    facts.add("requests: " + (mayStopEarly ? "up to " : "") + requests + note);
    return facts;
  }

  /** One request, for the latest days: they show today's properties. */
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

  private @Nullable ExportCache open(SparkSession spark) {
    return cache == null ? null : cache.open(spark);
  }

  private Holdings holdings(EventSelection selection, @Nullable ExportCache opened, Instant now) {
    Optional<DateRange> dates = dates(selection);
    return opened == null || dates.isEmpty()
        ? new Holdings(List.of(), dates.stream().toList())
        : opened.holdings(dates.get(), keys(selection), now);
  }

  private List<DateRange> chunks(Holdings days, EventSelection selection) {
    return selection.limit() == null
        ? chunking.split(days.missing())
        : days.missing().stream().flatMap(dates -> chunking.splitWide(dates).stream()).toList();
  }

  private List<CacheKey> keys(EventSelection selection) {
    return keyOf(selection).andWider(ofOptions);
  }

  private static CacheKey keyOf(EventSelection selection) {
    return new CacheKey(selection.names(), selection.where());
  }

  private static LocalDate lastDay(EventSelection selection) {
    return requireNonNull(selection.to());
  }
}
