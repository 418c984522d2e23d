package io.github.sparkmixpanel.sandbox;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/**
 * The updates that profiles have had, which are laid over the generated ones when those are read.
 */
final class WrittenProfiles {
  /** Turns a profile's properties into their new ones. Empty stands for no profile. */
  interface Update extends UnaryOperator<Optional<ObjectNode>> {}

  private final Map<String, List<Update>> updates = new LinkedHashMap<>();

  synchronized void add(String id, Update update) {
    updates.computeIfAbsent(id, any -> new ArrayList<>()).add(update);
  }

  synchronized Stream<Profile> over(Stream<Profile> generated) {
    if (updates.isEmpty()) {
      return generated;
    }
    Map<String, ObjectNode> all = new LinkedHashMap<>();
    generated.forEach(profile -> all.put(profile.distinctId(), profile.properties()));
    updates.forEach(
        (id, own) ->
            own.forEach(
                update ->
                    all.compute(
                        id,
                        (same, before) -> update.apply(Optional.ofNullable(before)).orElse(null))));
    return all.entrySet().stream()
        .map(profile -> new Profile(profile.getKey(), profile.getValue()));
  }
}
