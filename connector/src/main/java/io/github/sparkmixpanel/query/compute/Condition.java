package io.github.sparkmixpanel.query.compute;

import io.github.sparkmixpanel.query.Combinator;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** A compiled filter. */
@FunctionalInterface
public interface Condition {
  /** The time tells a frequency filter which interval to look at. */
  boolean test(UserState user, JsonNode properties, long time);

  default boolean test(UserState user, UserEvent event) {
    return test(user, event.properties(), event.time());
  }

  static Condition of(Combinator combinator, List<Condition> conditions) {
    boolean decisive = combinator == Combinator.ANY && !conditions.isEmpty();
    return (user, properties, time) -> {
      for (Condition condition : conditions) {
        if (condition.test(user, properties, time) == decisive) {
          return decisive;
        }
      }
      return !decisive;
    };
  }
}
