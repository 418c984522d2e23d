package io.github.sparkmixpanel.client.export;

import java.time.Duration;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Notices a project whose {@code time} is local. Most events reach Mixpanel within moments, and
 * {@code mp_processing_time_ms} is always UTC, so the usual gap between the two is a zone's offset.
 */
public final class ZoneShiftDetector {
  private static final int SAMPLE = 500;
  private static final int FEWEST_SAMPLES = 3;
  private static final long QUARTER_HOUR = Duration.ofMinutes(15).toMillis();
  private static final long USUAL_DELAY = Duration.ofMinutes(3).toMillis();
  private static final long LARGEST_OFFSET = Duration.ofHours(14).toMillis();
  private static final long SMALLEST_OFFSET = Duration.ofHours(1).toMillis();

  private final Map<Long, Integer> countByOffset = new HashMap<>();
  private int seen;
  private int samples;

  public void observe(ExportedEvent event) {
    if (seen == SAMPLE) {
      return;
    }
    seen++;
    event.processedAt().ifPresent(processed -> observe(event.time().millis(), processed.millis()));
  }

  public void observe(long timeMillis, long processedMillis) {
    long gap = timeMillis - processedMillis;
    samples++;
    long offset = Math.round((double) gap / QUARTER_HOUR) * QUARTER_HOUR;
    boolean isZone = Math.abs(offset) >= SMALLEST_OFFSET && Math.abs(offset) <= LARGEST_OFFSET;
    if (isZone && Math.abs(gap - offset) <= USUAL_DELAY) {
      countByOffset.merge(offset, 1, Integer::sum);
    }
  }

  /** Returns the offset by which at least two thirds of the sampled events are shifted. */
  public Optional<ZoneOffset> steadyOffset() {
    return countByOffset.entrySet().stream()
        .filter(entry -> samples >= FEWEST_SAMPLES && entry.getValue() * 3 >= samples * 2)
        .findFirst()
        .map(entry -> ZoneOffset.ofTotalSeconds((int) (entry.getKey() / 1000)));
  }
}
