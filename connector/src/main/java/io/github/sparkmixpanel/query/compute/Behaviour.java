package io.github.sparkmixpanel.query.compute;

import io.github.sparkmixpanel.query.Count;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.IntNode;

/**
 * Something that a cohort or a frequency asks of a user's other events. It is tallied before the
 * report's own events are read.
 *
 * @param property null to count the events
 */
record Behaviour(
    int number,
    EventMatcher event,
    Timeline timeline,
    @Nullable String property,
    Statistic statistic) {
  void observe(UserState user, UserEvent seen) {
    if (timeline.contains(seen.time()) && event.matches(user, seen)) {
      Tally tally = user.behaviours().computeIfAbsent(cellAt(seen.time()), any -> new Tally());
      statistic.add(
          tally, property == null ? IntNode.valueOf(1) : seen.properties().path(property));
    }
  }

  /** Returns its value in the interval of that time. */
  @Nullable Double of(UserState user, long time) {
    return statistic.of(user.behaviours().get(cellAt(time)));
  }

  boolean passes(Count count, UserState user, long time) {
    Double value = of(user, time);
    if (value == null) {
      return count.test() == Count.Test.AT_MOST
          || (count.test() == Count.Test.EXACTLY && count.number().signum() == 0);
    }
    double number = count.number().doubleValue();
    return switch (count.test()) {
      case AT_LEAST -> value >= number;
      case AT_MOST -> value <= number;
      case EXACTLY -> value == number;
      case MORE_THAN -> value > number;
      case FEWER_THAN -> value < number;
    };
  }

  private Cell cellAt(long time) {
    return new Cell(timeline.indexOf(time), number);
  }
}
