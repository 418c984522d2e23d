package io.github.sparkmixpanel.query.compute;

import java.util.Set;
import tools.jackson.databind.JsonNode;

/**
 * One event of a user.
 *
 * @param time in Unix milliseconds
 * @param properties an object of those that the report needs
 * @param session counts up through the user's sessions; 0 if the report needs none
 */
public record UserEvent(String name, long time, JsonNode properties, int session) {
  /** Mixpanel's names for any event at all. */
  static final Set<String> ANY = Set.of("$all_events", "$any_event");

  public UserEvent(String name, long time, JsonNode properties) {
    this(name, time, properties, 0);
  }
}
