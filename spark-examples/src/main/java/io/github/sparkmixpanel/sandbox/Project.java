package io.github.sparkmixpanel.sandbox;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.stream.Stream;

/** What the sandbox's one project holds at this moment. */
record Project(EventSource source, ProfileSource profileSource, Clock clock) {
  Stream<Profile> profiles() {
    return profileSource.asOf(today());
  }

  LocalDate today() {
    return LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC);
  }

  Stream<Event> events(LocalDate from, LocalDate to) {
    Instant now = clock.instant();
    return from.datesUntil(to.plusDays(1))
        .flatMap(source::on)
        .filter(event -> !event.processedAt().isAfter(now));
  }
}
