package io.github.sparkmixpanel.client.http;

import io.github.sparkmixpanel.option.Durations;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The queries that this process sent in Mixpanel's rolling window. A query 429 always says {@code
 * Retry-After: 3600}, even if a query will be allowed sooner. The send times tell when.
 */
final class QueryHistory {
  private static final Duration MARGIN = Duration.ofSeconds(10);
  private static final Duration LONGEST_OTHER_WAIT = Duration.ofSeconds(60);
  private static final int USUAL_QUOTA = 60;

  private final InstantSource clock;
  private final List<Instant> sent = new ArrayList<>();
  private Duration window = Duration.ofHours(1);

  // Many projects have more than the usual quota, so nothing is held back until a 429 names it.
  private int quota = Integer.MAX_VALUE;
  private int refusalsInARow;

  QueryHistory(InstantSource clock) {
    this.clock = clock;
  }

  synchronized Instant record() {
    Instant now = clock.instant();
    sent.add(now);
    return now;
  }

  synchronized void refund(Instant entry) {
    sent.remove(entry);
  }

  synchronized void accepted() {
    refusalsInARow = 0;
  }

  /**
   * Returns how long until another query is allowed, if this process alone has filled the quota.
   */
  synchronized Optional<Duration> untilRoom() {
    Instant windowStart = clock.instant().minus(window).minus(MARGIN);
    sent.removeIf(time -> !time.isAfter(windowStart));
    return sent.size() < quota
        ? Optional.empty()
        : Optional.of(Duration.between(windowStart, sent.get(sent.size() - quota)));
  }

  /** Returns how long to wait after a 429, or empty to back off as for any other. */
  synchronized Optional<Duration> waitAfter(RateLimitHeaders headers) {
    if (!headers.hourlyQuotaTripped()) {
      return headers
          .concurrencyReset()
          .or(headers::retryAfter)
          .map(wait -> Durations.min(wait, LONGEST_OTHER_WAIT));
    }
    quota = headers.quota().orElse(USUAL_QUOTA);
    window = headers.window().orElse(window);
    return untilRoom().or(() -> Optional.of(pauseForOthers()));
  }

  /**
   * Others used the quota at unknown times. Wait the window divided by the quota, and double that
   * each time.
   */
  private Duration pauseForOthers() {
    long factor = 1L << Math.min(refusalsInARow++, 20);
    return Durations.min(window.dividedBy(quota).multipliedBy(factor), window);
  }
}
