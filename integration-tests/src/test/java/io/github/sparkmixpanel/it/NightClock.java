package io.github.sparkmixpanel.it;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** The time of a sandbox and of the syncs that read it, which a test moves on. */
final class NightClock extends Clock {
  private volatile Instant now;

  NightClock(LocalDate day) {
    now = day.atTime(2, 0).toInstant(ZoneOffset.UTC);
  }

  void advance(Duration time) {
    now = now.plus(time);
  }

  LocalDate today() {
    return LocalDate.ofInstant(now, ZoneOffset.UTC);
  }

  @Override
  public Instant instant() {
    return now;
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    return Clock.fixed(now, zone);
  }
}
