package io.github.sparkmixpanel.spark.stream;

import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.export.Event;
import io.github.sparkmixpanel.export.RawTime;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The events of some days that Mixpanel processed in a span of time.
 *
 * @param after null for days that are read for the first time. Those also give their events that
 *     have no processing time, as old ones do not
 */
public record Arrivals(DateRange dates, @Nullable Long after, long until) implements Serializable {
  /** Returns what lies between two positions: late events of the old days, then the new days. */
  public static List<Arrivals> between(Optional<Position> start, Position end, ZoneId zone) {
    long until = end.processedUntil();
    Optional<Arrivals> late =
        start
            .filter(old -> old.processedUntil() < until)
            .flatMap(
                old ->
                    old.openDays(end.lookbackDays(), zone)
                        .map(days -> new Arrivals(days, old.processedUntil(), until)));
    Optional<Arrivals> fresh =
        DateRange.between(
                start.map(old -> old.through().plusDays(1)).orElse(end.from()), end.through())
            .map(days -> new Arrivals(days, null, until));
    return Stream.concat(late.stream(), fresh.stream()).toList();
  }

  public boolean contains(Event event) {
    Optional<Long> processed = event.processedAt().map(RawTime::millis);
    return processed
        .map(time -> time <= until && (after == null || time > after))
        .orElse(after == null);
  }

  /** Narrows a Mixpanel expression, so that a poll downloads only what is new. */
  public @Nullable String narrow(@Nullable String where) {
    if (after == null) {
      return where;
    }
    String isNew = "(properties[\"mp_processing_time_ms\"] > " + after + ")";
    return where == null ? isNew : "(" + where + ") and " + isNew;
  }
}
