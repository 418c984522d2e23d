package io.github.sparkmixpanel.spark.events;

import static io.github.sparkmixpanel.option.EventOptions.MAX_CHUNK_DAYS;
import static io.github.sparkmixpanel.option.EventOptions.MAX_CONCURRENT_EXPORTS;
import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.account.SessionResolver;
import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.export.Chunking;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.export.Decoding;
import io.github.sparkmixpanel.export.EventStream;
import io.github.sparkmixpanel.export.ExportDownload;
import io.github.sparkmixpanel.export.ExportRequest;
import io.github.sparkmixpanel.option.EventOptions;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.spark.scan.Partitions;
import io.github.sparkmixpanel.spark.scan.SparkSettings;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Events from Mixpanel's export API. */
record ApiOrigin(Connection connection, Chunking chunking, LocalDate today) implements EventOrigin {
  private static final int SAMPLE_DAYS_WITHOUT_BOUND = 30;

  static ApiOrigin of(Options options, SessionResolver sessions, LocalDate today) {
    if (options
        .find(EventOptions.FROM_DATE)
        .filter(d -> d.resolve(today).isAfter(today))
        .isPresent()) {
      throw options.invalid(
          EventOptions.FROM_DATE, "it is after the project's today; use " + today + " or earlier");
    }
    Chunking chunking =
        new Chunking(
            options.find(EventOptions.CHUNK_DAYS).orElse(null),
            options.find(EventOptions.MAX_WORKERS).orElse(null));
    return new ApiOrigin(sessions.connection(options), chunking, today);
  }

  @Override
  public String name() {
    return connection.project();
  }

  @Override
  public List<List<EventPiece>> plan(EventSelection selection) {
    List<EventPiece> requests =
        chunks(selection).stream()
            .<EventPiece>map(dates -> new Chunk(connection, dates, selection))
            .toList();
    return Partitions.deal(requests, selection.limit() == null ? workers(requests.size()) : 1);
  }

  @Override
  public void prepare() {
    connection.access().credential().current();
  }

  @Override
  public List<String> describe(EventSelection selection) {
    int requests = chunks(selection).size();
    String count = selection.limit() != null && requests > 1 ? "up to " + requests : "" + requests;
    String note =
        requests > Chunking.REQUESTS_PER_HOUR
            ? " (Mixpanel allows " + Chunking.REQUESTS_PER_HOUR + " an hour)"
            : "";
    return List.of(
        "dates: " + dates(selection).map(DateRange::toString).orElse("none"),
        "requests: " + count + note);
  }

  /** One request, for the latest days: they show today's properties. */
  @Override
  public EventSelection forSample(EventSelection selection) {
    LocalDate last = lastDay(selection);
    LocalDate from =
        requireNonNullElse(selection.from(), last.minusDays(SAMPLE_DAYS_WITHOUT_BOUND - 1));
    int days = requireNonNullElse(chunking.chunkDays(), MAX_CHUNK_DAYS);
    return selection.withDates(
        new DateRange(Collections.max(List.of(from, last.minusDays(days - 1))), last));
  }

  private int workers(int requests) {
    Integer cap = chunking.maxWorkers();
    if (cap != null) {
      return cap;
    }
    return SparkSettings.taskSlots() > MAX_CONCURRENT_EXPORTS ? MAX_CONCURRENT_EXPORTS : requests;
  }

  private List<DateRange> chunks(EventSelection selection) {
    return dates(selection)
        .map(
            dates ->
                selection.limit() == null ? chunking.split(dates) : chunking.splitForLimit(dates))
        .orElse(List.of());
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
          "A read of events needs a first day. Set the option from_date, or filter on event_time,"
              + " such as event_time >= '2025-01-01'.");
    }
    LocalDate first = Collections.max(List.of(from, LocalDate.EPOCH));
    LocalDate last = lastDay(selection);
    return first.isAfter(last) ? Optional.empty() : Optional.of(new DateRange(first, last));
  }

  private LocalDate lastDay(EventSelection selection) {
    LocalDate to = selection.to();
    return to == null || to.isAfter(today) ? today : to;
  }

  private record Chunk(Connection connection, DateRange dates, EventSelection selection)
      implements EventPiece {
    @Override
    public String label() {
      return dates.toString();
    }

    @Override
    public Optional<DateRange> days() {
      return Optional.of(dates);
    }

    @Override
    public EventStream open(Caller caller, Decoding decoding, @Nullable Integer limit) {
      ExportRequest request = new ExportRequest(dates, selection.names(), selection.where(), limit);
      return new ExportDownload(connection, caller, request, decoding, selection.afterMixpanel());
    }
  }
}
