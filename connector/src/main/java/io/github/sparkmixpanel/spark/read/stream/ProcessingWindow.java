package io.github.sparkmixpanel.spark.read.stream;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.export.ExportedEvent;
import io.github.sparkmixpanel.client.export.RawTime;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The events of some days that Mixpanel processed between two offsets.
 *
 * @param after null for days that are read for the first time. Those also include events with no
 *     processing time, such as old ones
 */
public record ProcessingWindow(
    DateRange dates, @Nullable EventOffset after, EventOffset until, ZoneId zone)
    implements Serializable {
  /**
   * Returns what lies between two offsets: late events of the days already read, then the new days.
   */
  public static List<ProcessingWindow> between(
      Optional<EventOffset> start, EventOffset end, ZoneId zone) {
    Optional<ProcessingWindow> late =
        start
            .filter(old -> old.processedUntil() < end.processedUntil())
            .flatMap(
                old ->
                    old.openDays(end.lookbackDays(), zone)
                        .map(days -> new ProcessingWindow(days, old, end, zone)));
    Optional<ProcessingWindow> fresh =
        DateRange.between(
                start.map(old -> old.through().plusDays(1)).orElse(end.from()), end.through())
            .map(days -> new ProcessingWindow(days, null, end, zone));
    return Stream.concat(late.stream(), fresh.stream()).toList();
  }

  public boolean contains(ExportedEvent event) {
    LocalDate day = event.time().date(zone);
    return event
        .processedAt()
        .map(RawTime::millis)
        .map(time -> time <= until.cursorOn(day) && (after == null || time > after.cursorOn(day)))
        .orElse(after == null);
  }

  /** Returns whether the event is so new that others processed with it may not be exported yet. */
  public boolean isAheadOfCursor(ExportedEvent event) {
    return event.processedAt().filter(time -> time.millis() > until.processedUntil()).isPresent();
  }

  /** Narrows a Mixpanel expression, so that a poll downloads only what is new. */
  public @Nullable String narrow(@Nullable String where) {
    if (after == null) {
      return where;
    }
    String isNew = "(properties[\"mp_processing_time_ms\"] > " + after.processedUntil() + ")";
    return where == null ? isNew : "(" + where + ") and " + isNew;
  }
}
