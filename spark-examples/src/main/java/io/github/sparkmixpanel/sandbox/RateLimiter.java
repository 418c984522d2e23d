package io.github.sparkmixpanel.sandbox;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;

/** One budget, over rolling windows: the strictest reading. A refused request costs nothing. */
final class RateLimiter {
  private final RateLimits limits;
  private final Deque<Instant> lastSecond = new ArrayDeque<>();
  private final Deque<Instant> lastHour = new ArrayDeque<>();
  private int running;

  RateLimiter(RateLimits limits) {
    this.limits = limits;
  }

  /** Takes a slot, which {@link #leave} gives back, or refuses with a 429. */
  synchronized void enter(Instant now) {
    forgetUpTo(now.minusSeconds(1), lastSecond);
    forgetUpTo(now.minus(Duration.ofHours(1)), lastHour);
    if (running >= limits.concurrent()
        || lastSecond.size() >= limits.perSecond()
        || lastHour.size() >= limits.perHour()) {
      // The only export 429 on record; it does not say which limit was met.
      throw new Refusal(429, "too many export requests in progress for this project");
    }
    lastSecond.add(now);
    lastHour.add(now);
    running++;
  }

  synchronized void leave() {
    running--;
  }

  private static void forgetUpTo(Instant edge, Deque<Instant> starts) {
    while (!starts.isEmpty() && !starts.getFirst().isAfter(edge)) {
      starts.removeFirst();
    }
  }
}
