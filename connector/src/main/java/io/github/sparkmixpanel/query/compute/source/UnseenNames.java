package io.github.sparkmixpanel.query.compute.source;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.compute.RequiredData;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.support.Lists;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The events and properties that a report names, and that no row has shown so far. */
public final class UnseenNames implements Serializable {
  private static final long serialVersionUID = 1;

  /** What a name stands for. */
  public enum Kind {
    EVENT,
    PROPERTY,
    PROFILE_PROPERTY
  }

  // Each name, and the option that asked for it.
  private final TreeMap<String, String> events;
  private final TreeMap<String, String> properties;
  private final TreeMap<String, String> profileProperties;
  private final @Nullable String groupKey;
  private boolean hasSeenAnEvent;

  UnseenNames(RequiredData required, Optional<String> groupKey) {
    this.groupKey = groupKey.orElse(null);
    events = new TreeMap<>(required.eventNames());
    properties = new TreeMap<>(required.eventProperties());
    profileProperties = new TreeMap<>(required.profileProperties());
  }

  void see(UserEvent event) {
    hasSeenAnEvent = true;
    events.remove(event.name());
    properties.keySet().removeIf(event.properties()::hasNonNull);
  }

  void seeProfile(JsonNode profile) {
    profileProperties.keySet().removeIf(profile::hasNonNull);
  }

  public boolean isEmpty() {
    return hasSeenAnEvent
        && events.isEmpty()
        && properties.isEmpty()
        && profileProperties.isEmpty();
  }

  /** Adds what another part of the rows has shown. */
  public void add(UnseenNames other) {
    hasSeenAnEvent |= other.hasSeenAnEvent;
    events.keySet().retainAll(other.events.keySet());
    properties.keySet().retainAll(other.properties.keySet());
    profileProperties.keySet().retainAll(other.profileProperties.keySet());
  }

  /** The function gives the names that exist, where the engine can tell at little cost. */
  public List<String> warnings(Function<Kind, Collection<String>> known) {
    // Events without the group key are left out before they get here, so it may be the cause.
    Map<String, String> ofNoEvent =
        groupKey == null ? Map.of() : Map.of(groupKey, EngineGrammar.GROUP_KEY.option().name());
    return Stream.of(
            warnings(events, Kind.EVENT, known),
            warnings(hasSeenAnEvent ? properties : ofNoEvent, Kind.PROPERTY, known),
            warnings(profileProperties, Kind.PROFILE_PROPERTY, known))
        .flatMap(List::stream)
        .toList();
  }

  private static List<String> warnings(
      Map<String, String> unseen, Kind kind, Function<Kind, Collection<String>> known) {
    Collection<String> names = unseen.isEmpty() ? List.of() : known.apply(kind);
    return Lists.map(
        List.copyOf(unseen.keySet()),
        name ->
            "Option '%s' names the %s %s, which matched nothing in what the report read. %s"
                .formatted(
                    unseen.get(name),
                    Spelling.of(kind).replace('_', ' '),
                    Option.quote(name),
                    Spelling.closest(name, names)
                        .filter(nearest -> !nearest.equals(name))
                        .map(nearest -> "Did you mean " + Option.quote(nearest) + "?")
                        .orElse("Check its spelling and the dates.")));
  }
}
