package io.github.sparkmixpanel.sandbox;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.function.Function;

/** One budget, over rolling windows: the strictest reading. A refused request costs nothing. */
final class RateLimiter {
  private final RateLimits limits;
  private final Function<RateLimiter, Refusal> refusal;
  private final Deque<Instant> lastSecond = new ArrayDeque<>();
  private final Deque<Instant> lastHour = new ArrayDeque<>();
  private int running;

  private RateLimiter(RateLimits limits, Function<RateLimiter, Refusal> refusal) {
    this.limits = limits;
    this.refusal = refusal;
  }

  /** The only export 429 on record does not say which limit was met. */
  static RateLimiter forExports(RateLimits limits) {
    return new RateLimiter(
        limits, state -> new Refusal(429, "too many export requests in progress for this project"));
  }

  static RateLimiter forQueries(RateLimits limits) {
    return new RateLimiter(limits, RateLimiter::queryRefusal);
  }

  /** Takes a slot, which {@link #leave} gives back, or refuses with a 429. */
  synchronized void enter(Instant now, boolean counted) {
    forgetUpTo(now.minusSeconds(1), lastSecond);
    forgetUpTo(now.minus(limits.hour()), lastHour);
    if (running >= limits.concurrent()
        || lastSecond.size() >= limits.perSecond()
        || (counted && lastHour.size() >= limits.perHour())) {
      throw refusal.apply(this);
    }
    lastSecond.add(now);
    if (counted) {
      lastHour.add(now);
    }
    running++;
  }

  synchronized void leave() {
    running--;
  }

  private Refusal queryRefusal() {
    boolean crowded = running >= limits.concurrent();
    int left = limits.perHour() - lastHour.size();
    return new Refusal(
        429,
        "Query rate limit exceeded for project_id: " + Sandbox.PROJECT_ID,
        Map.of(
            "RateLimit-Policy",
            "\"project\";q=%s;w=3600, \"project-concurrency\";q=%s"
                .formatted(limits.perHour(), limits.concurrent()),
            "RateLimit",
            crowded
                ? "\"project\";r=%s, \"project-concurrency\";r=0;t=10".formatted(Math.max(left, 1))
                : "\"project\";r=0;t=3600, \"project-concurrency\";r="
                    + (limits.concurrent() - running),
            "Retry-After",
            crowded ? "10" : "3600"));
  }

  private static void forgetUpTo(Instant edge, Deque<Instant> starts) {
    while (!starts.isEmpty() && !starts.getFirst().isAfter(edge)) {
      starts.removeFirst();
    }
  }
}
