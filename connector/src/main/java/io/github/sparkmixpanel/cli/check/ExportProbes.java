package io.github.sparkmixpanel.cli.check;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.export.DownloadListener;
import io.github.sparkmixpanel.client.export.EventStream;
import io.github.sparkmixpanel.client.export.ExportDecoding;
import io.github.sparkmixpanel.client.export.ExportDownload;
import io.github.sparkmixpanel.client.export.ExportRequest;
import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.client.http.Connection;
import io.github.sparkmixpanel.option.declared.EventOptions;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Questions to the raw export about one day, one request each. */
record ExportProbes(Connection connection, RequestContext context, LocalDate day) {
  private static final int SAMPLE_SIZE = 500;
  private static final ExportDecoding DECODING =
      new ExportDecoding(EventOptions.MalformedLines.FAIL, List.of());

  /** With the rest of the URL, about as much as pushed-down filters may take. */
  private static final int PADDING_CHARS = 3800;

  List<SampledEvent> sample() {
    return export(new DateRange(day, day), List.of(), null, SAMPLE_SIZE);
  }

  /** Asks for one millisecond, so that the limit cannot hide the event. */
  Finding processingFilter(List<SampledEvent> sample) {
    return sample.stream()
        .flatMap(event -> event.processedAt().stream())
        .findFirst()
        .map(
            millis ->
                filter(
                    "(%1$s > %2$s) and (%1$s < %3$s)"
                        .formatted("properties[\"mp_processing_time_ms\"]", millis - 1, millis + 1),
                    event -> event.processedAt().equals(Optional.of(millis))))
        .orElse(Finding.unknown("no sampled event has a processing time"));
  }

  /** Demands each form in which a typed column's filter is sent, where a read accepts either. */
  Finding propertyFilter(List<SampledEvent> sample) {
    return sample.stream()
        .flatMap(event -> event.plainNumber().stream())
        .findFirst()
        .map(
            number ->
                filter(
                    "((defined(%1$s)) and ((%1$s == %2$s) and (number(%1$s) >= %2$s)))"
                        .formatted("properties[\"" + number.getKey() + "\"]", number.getValue()),
                    event ->
                        event.properties().path(number.getKey()).asDouble(-1)
                            == number.getValue().intValue()))
        .orElse(Finding.unknown("no sampled event has a whole number to filter by"));
  }

  Finding longUrl(List<SampledEvent> sample) {
    List<String> names = List.of("x".repeat(PADDING_CHARS), sample.get(0).name());
    return export(new DateRange(day, day), names, null, 1).isEmpty()
        ? Finding.fails("an event that was named last did not come")
        : Finding.holds("a URL of about 4,000 characters was answered");
  }

  Finding longRange() {
    export(new DateRange(day.minusDays(EventOptions.MAX_CHUNK_DAYS - 1), day), List.of(), null, 1);
    return Finding.holds(EventOptions.MAX_CHUNK_DAYS + " days were accepted");
  }

  Finding today(LocalDate today) {
    export(new DateRange(today, today), List.of(), null, 1);
    return Finding.holds(today + " was accepted at this hour");
  }

  private Finding filter(String where, Predicate<SampledEvent> matches) {
    List<SampledEvent> found = export(new DateRange(day, day), List.of(), where, SAMPLE_SIZE);
    if (found.stream().anyMatch(matches)) {
      return Finding.holds("a matching event came");
    }
    return found.size() == SAMPLE_SIZE
        ? Finding.unknown("other events filled the sample")
        : Finding.fails("an event that matches did not come");
  }

  private List<SampledEvent> export(
      DateRange dates, List<String> names, @Nullable String where, int limit) {
    ExportRequest request = new ExportRequest(dates, names, where, limit);
    try (EventStream events =
        new ExportDownload(
            connection, context, request, DECODING, event -> true, DownloadListener.NONE)) {
      List<SampledEvent> copies = new ArrayList<>();
      for (ExportedEvent event = events.next(); event != null; event = events.next()) {
        copies.add(SampledEvent.of(event));
      }
      return copies;
    }
  }
}
