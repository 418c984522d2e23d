package io.github.sparkmixpanel.spark.events;

import static io.github.sparkmixpanel.option.EventOptions.MAX_CONCURRENT_EXPORTS;
import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.api.Caller;
import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.auth.Environment;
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
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Events from Mixpanel's export API. */
record ApiOrigin(Connection connection, Chunking chunking, LocalDate today) implements EventOrigin {
  static ApiOrigin of(Options options, Environment environment, LocalDate today) {
    if (options.get(EventOptions.FROM_DATE).resolve(today).isAfter(today)) {
      throw options.invalid(
          EventOptions.FROM_DATE, "it is after the project's today; use " + today + " or earlier");
    }
    Chunking chunking =
        new Chunking(
            options.find(EventOptions.CHUNK_DAYS).orElse(null),
            options.find(EventOptions.MAX_WORKERS).orElse(null));
    return new ApiOrigin(Connection.of(options, environment), chunking, today);
  }

  @Override
  public String name() {
    return connection.project();
  }

  @Override
  public List<List<EventPiece>> plan(EventSelection selection) {
    List<EventPiece> requests =
        chunks(selection).stream()
            .map(dates -> new ExportRequest(dates, selection.names(), selection.where(), null))
            .<EventPiece>map(request -> new Chunk(connection, request))
            .toList();
    return Partitions.deal(requests, selection.limit() == null ? workers(requests.size()) : 1);
  }

  @Override
  public List<String> describe(EventSelection selection) {
    int requests = chunks(selection).size();
    String count = selection.limit() != null && requests > 1 ? "up to " + requests : "" + requests;
    String note =
        requests > Chunking.REQUESTS_PER_HOUR
            ? " (Mixpanel allows " + Chunking.REQUESTS_PER_HOUR + " an hour)"
            : "";
    return List.of("dates: " + dates(selection), "requests: " + count + note);
  }

  private int workers(int requests) {
    Integer cap = chunking.maxWorkers();
    if (cap != null) {
      return cap;
    }
    return SparkSettings.taskSlots() > MAX_CONCURRENT_EXPORTS ? MAX_CONCURRENT_EXPORTS : requests;
  }

  private List<DateRange> chunks(EventSelection selection) {
    DateRange dates = dates(selection);
    return selection.limit() == null ? chunking.split(dates) : chunking.splitForLimit(dates);
  }

  private DateRange dates(EventSelection selection) {
    LocalDate to = selection.to();
    return new DateRange(
        requireNonNull(selection.from()), to == null || to.isAfter(today) ? today : to);
  }

  private record Chunk(Connection connection, ExportRequest request) implements EventPiece {
    @Override
    public EventStream open(Caller caller, Decoding decoding, @Nullable Integer limit) {
      return new ExportDownload(connection, caller, request.withLimit(limit), decoding);
    }
  }
}
