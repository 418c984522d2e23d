package io.github.sparkmixpanel.query.compute;

import java.util.Set;
import tools.jackson.databind.JsonNode;

/**
 * One event of a user.
 *
 * @param time in Unix milliseconds
 * @param micros the same in microseconds, which only order events
 * @param properties an object of those that the report needs
 * @param session counts up through the user's sessions; 0 if the report needs none
 */
public record UserEvent(String name, long time, long micros, JsonNode properties, int session) {
  /** Mixpanel's names for any event at all. */
  static final Set<String> ANY = Set.of("$all_events", "$any_event");

  public static UserEvent atMicros(String name, long micros, JsonNode properties) {
    return new UserEvent(name, Math.floorDiv(micros, 1000), micros, properties, 0);
  }
}
