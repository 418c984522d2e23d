package io.github.sparkmixpanel.query.compute;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.option.Option;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * What is known of a user before the report's own events: their profile, and what they have done.
 */
public final class UserState {
  private final String id;
  private final Map<Cell, Tally> behaviours = new HashMap<>();
  private final Map<EventMatcher, Long> firstTimes = new HashMap<>();
  private JsonNode profile = MissingNode.getInstance();

  public UserState(String id) {
    this.id = id;
  }

  public String id() {
    return id;
  }

  /** Events without an id count in totals, but never as a user. */
  public boolean isAnonymous() {
    return id.isEmpty();
  }

  /** Rows that disagree would make the report depend on their order. */
  public void setProfile(JsonNode properties) {
    if (!profile.isMissingNode() && !profile.equals(properties)) {
      throw new DataException(
          "profiles_source has different rows for the distinct_id %s: keep one for each user."
              .formatted(Option.quote(id)));
    }
    profile = properties;
  }

  JsonNode profile() {
    return profile;
  }

  Map<Cell, Tally> behaviours() {
    return behaviours;
  }

  /** Returns when the user first did each event that asks for that, in microseconds. */
  Map<EventMatcher, Long> firstTimes() {
    return firstTimes;
  }
}
