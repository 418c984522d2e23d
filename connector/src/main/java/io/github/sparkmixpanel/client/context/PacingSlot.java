package io.github.sparkmixpanel.client.context;

import java.time.Duration;
import java.time.Instant;

/**
 * The times at which one process may start requests. Executors cannot talk to each other, so they
 * take turns: time is cut into slots, and each starts a request only as one of its own slots
 * begins.
 */
public record PacingSlot(int index, int count) {
  /** The slot of a process that has Mixpanel to itself. */
  public static final PacingSlot ONLY = new PacingSlot(0, 1);

  public Duration untilNextSlot(Instant now, Duration slot) {
    if (count == 1) {
      return Duration.ZERO;
    }
    long slotMillis = slot.toMillis();
    return Duration.ofMillis(
        Math.floorMod(index * slotMillis - now.toEpochMilli(), count * slotMillis));
  }
}
