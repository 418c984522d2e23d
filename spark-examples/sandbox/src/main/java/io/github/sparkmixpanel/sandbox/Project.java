package io.github.sparkmixpanel.sandbox;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** What the sandbox's one project holds at this moment. */
final class Project {
  private final EventSource source;
  private final ProfileSource profileSource;
  private final Clock clock;
  private final Map<String, WrittenProfiles> writtenByGroupKey = new ConcurrentHashMap<>();
  private volatile Changes changes = Changes.NONE;
  private volatile Instant forgottenBefore = Instant.MIN;

  Project(EventSource source, ProfileSource profileSource, Clock clock) {
    this.source = source;
    this.profileSource = profileSource;
    this.clock = clock;
  }

  Clock clock() {
    return clock;
  }

  Stream<Profile> profiles() {
    Changes soFar = changes;
    return written("").over(profileSource.asOf(today())).filter(profile -> !soFar.hides(profile));
  }

  /** Users have the empty key. */
  WrittenProfiles written(String groupKey) {
    return writtenByGroupKey.computeIfAbsent(groupKey, any -> new WrittenProfiles());
  }

  LocalDate today() {
    return LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC);
  }

  Stream<Event> events(LocalDate from, LocalDate to) {
    Changes soFar = changes;
    Instant oldest = forgottenBefore;
    Instant now = clock.instant();
    return from.datesUntil(to.plusDays(1))
        .flatMap(day -> soFar.on(day, source))
        .filter(event -> !event.processedAt().isAfter(now) && !event.time().isBefore(oldest));
  }

  void forgetBefore(Instant oldestKept) {
    forgottenBefore = oldestKept;
  }

  synchronized void merge(String from, String into) {
    changes = changes.merging(from, into);
  }

  synchronized void importEvents(List<Event> events) {
    changes = changes.importing(events, clock.instant());
  }

  synchronized void deleteUser(String distinctId) {
    changes = changes.deletingUser(distinctId, clock.instant());
  }

  synchronized void deleteEvents(Set<String> insertIds) {
    changes = changes.deletingEvents(insertIds, clock.instant());
  }
}
