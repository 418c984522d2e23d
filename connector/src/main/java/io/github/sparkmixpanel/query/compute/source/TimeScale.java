package io.github.sparkmixpanel.query.compute.source;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.concurrent.TimeUnit;

/**
 * How the microseconds in a table's {@code event_time} stand for instants.
 *
 * @param zone that of the wall clock; UTC for a column of instants
 * @param isOfDates whether the column has only days
 */
public record TimeScale(ZoneId zone, boolean isOfDates) implements Serializable {
  /** A time that the clocks skipped becomes the moment of the change, which keeps the order. */
  long toInstant(long micros) {
    if (zone.equals(ZoneOffset.UTC)) {
      return micros;
    }
    Instant asUtc = Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
    if (isOfDates) {
      // Or a day of 23 hours would put the next day's return into the bucket of the birth.
      return micros
          - TimeUnit.SECONDS.toMicros(zone.getRules().getStandardOffset(asUtc).getTotalSeconds());
    }
    LocalDateTime wall = LocalDateTime.ofInstant(asUtc, ZoneOffset.UTC);
    ZoneOffsetTransition change = zone.getRules().getTransition(wall);
    return change != null && change.isGap()
        ? TimeUnit.SECONDS.toMicros(change.toEpochSecond())
        : micros - TimeUnit.SECONDS.toMicros(zone.getRules().getOffset(wall).getTotalSeconds());
  }

  /** Returns the first time of the table's clock that is not before this instant. */
  LocalDateTime of(long millis) {
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(millis - 1), zone)
        .plus(1, ChronoUnit.MILLIS);
  }
}
