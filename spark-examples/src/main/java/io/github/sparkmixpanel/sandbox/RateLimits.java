package io.github.sparkmixpanel.sandbox;

/** How many requests may start in any second, start in any hour, and run at once. */
public record RateLimits(int perSecond, int perHour, int concurrent) {
  public static final RateLimits NONE =
      new RateLimits(Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE);

  /** Mixpanel's documented limits on the export API. */
  public static final RateLimits EXPORT = new RateLimits(3, 60, 100);

  /** Mixpanel's documented limits on the query API. */
  public static final RateLimits QUERY = new RateLimits(Integer.MAX_VALUE, 60, 5);
}
