package io.github.sparkmixpanel.spark.read.cache;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;

/**
 * Decides which cached days are still up to date.
 *
 * @param notBefore entries from before this are ignored, for {@code refresh}
 */
public record CacheFreshness(int lookbackDays, Duration timeToLive, Instant notBefore, ZoneId zone)
    implements Serializable {
  /** Returns the first day that could still get late events at this moment. */
  LocalDate firstOpenDay(Instant at) {
    return LocalDate.ofInstant(at, zone).minusDays(lookbackDays);
  }

  boolean trusts(CacheEntry entry, LocalDate day, Instant now) {
    Instant fetched = entry.fetchedAt();
    return !fetched.isBefore(notBefore)
        && (day.isBefore(firstOpenDay(fetched)) || now.isBefore(fetched.plus(timeToLive)));
  }
}
