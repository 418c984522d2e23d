package io.github.sparkmixpanel.sandbox;

import java.time.Duration;

/**
 * How many requests may start in any second, start in any hour, and run at once.
 *
 * @param hour how long the hourly window really is
 */
public record RateLimits(int perSecond, int perHour, int concurrent, Duration hour) {
  public static final RateLimits NONE =
      new RateLimits(Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE);

  /** Mixpanel's documented limits on the export API. */
  public static final RateLimits EXPORT = new RateLimits(3, 60, 100);

  /** Mixpanel's documented limits on the query API. */
  public static final RateLimits QUERY = new RateLimits(Integer.MAX_VALUE, 60, 5);

  public RateLimits(int perSecond, int perHour, int concurrent) {
    this(perSecond, perHour, concurrent, Duration.ofHours(1));
  }

  /** Scales the hour alone. A scaled second would let a client pass that does not pace itself. */
  public RateLimits withHourOf(Duration length) {
    return new RateLimits(perSecond, perHour, concurrent, length);
  }
}
