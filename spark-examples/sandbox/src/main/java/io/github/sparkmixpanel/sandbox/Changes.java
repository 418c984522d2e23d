package io.github.sparkmixpanel.sandbox;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What has happened to a project's past. Immutable, so that an export shows one moment throughout.
 *
 * @param mergedInto the present id of each id that was merged away
 * @param imported as they were sent, less those deleted since
 * @param deletedUsers when each distinct_id was last deleted; its later events stay
 * @param deletedEvents the same for each {@code $insert_id}
 */
record Changes(
    Map<String, String> mergedInto,
    List<Event> imported,
    Map<String, Instant> deletedUsers,
    Map<String, Instant> deletedEvents) {
  static final Changes NONE = new Changes(Map.of(), List.of(), Map.of(), Map.of());

  Changes merging(String from, String into) {
    String survivor = presentId(into);
    Map<String, String> merged = plus(mergedInto, idsOfUser(from), survivor);
    merged.remove(survivor);
    return new Changes(merged, imported, deletedUsers, deletedEvents);
  }

  Changes importing(List<Event> events, Instant now) {
    List<Event> all =
        Stream.concat(imported.stream(), events.stream().map(event -> event.arrivingAt(now)))
            .toList();
    return new Changes(mergedInto, all, deletedUsers, deletedEvents);
  }

  Changes deletingUser(String distinctId, Instant now) {
    Set<String> ids = idsOfUser(distinctId);
    List<Event> left =
        imported.stream().filter(event -> !ids.contains(event.distinctId())).toList();
    return new Changes(mergedInto, left, plus(deletedUsers, ids, now), deletedEvents);
  }

  Changes deletingEvents(Set<String> insertIds, Instant now) {
    List<Event> left =
        imported.stream().filter(event -> !insertIds.contains(event.insertId())).toList();
    return new Changes(mergedInto, left, deletedUsers, plus(deletedEvents, insertIds, now));
  }

  /** Returns one day of a source as it now stands. */
  Stream<Event> on(LocalDate day, EventSource source) {
    return Stream.concat(source.on(day).filter(this::survives), EventSource.of(imported).on(day))
        .map(event -> event.ownedBy(presentId(event.distinctId())));
  }

  boolean hides(Profile profile) {
    return mergedInto.containsKey(profile.distinctId())
        || deletedUsers.containsKey(profile.distinctId());
  }

  private boolean survives(Event event) {
    return event.processedAt().isAfter(deletedUsers.getOrDefault(event.distinctId(), Instant.MIN))
        && event.processedAt().isAfter(deletedEvents.getOrDefault(event.insertId(), Instant.MIN));
  }

  private String presentId(String distinctId) {
    return mergedInto.getOrDefault(distinctId, distinctId);
  }

  /** Returns every id of the user who has this one. */
  private Set<String> idsOfUser(String distinctId) {
    String present = presentId(distinctId);
    Stream<String> former =
        mergedInto.keySet().stream().filter(id -> presentId(id).equals(present));
    return Stream.concat(Stream.of(present), former).collect(toSet());
  }

  private static <V> Map<String, V> plus(Map<String, V> map, Collection<String> keys, V value) {
    Map<String, V> more = new HashMap<>(map);
    keys.forEach(key -> more.put(key, value));
    return more;
  }
}
