package io.github.sparkmixpanel.sandbox;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicReference;

/** Time that moves only when a test says so. */
final class ManualClock implements InstantSource {
  private final AtomicReference<Instant> now = new AtomicReference<>(ReportClient.NOW);

  @Override
  public Instant instant() {
    return now.get();
  }

  Clock inUtc() {
    return withZone(ZoneOffset.UTC);
  }

  void advance(Duration by) {
    now.updateAndGet(instant -> instant.plus(by));
  }
}
