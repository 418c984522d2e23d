package io.github.sparkmixpanel.it;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.sandbox.Event;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Events as Mixpanel's reports count them: copies once, and without what Mixpanel adds on arrival.
 */
final class CountedEvents {
  private CountedEvents() {}

  /** Returns how many there are. */
  static int assertSame(Stream<Event> actual, Stream<Event> expected) {
    Set<String> got = of(actual);
    Set<String> wanted = of(expected);
    assertThat(got.stream().filter(event -> !wanted.contains(event)).limit(3))
        .as("events too many")
        .isEmpty();
    assertThat(wanted.stream().filter(event -> !got.contains(event)).limit(3))
        .as("events that are missing")
        .isEmpty();
    assertThat(got.size()).isPositive();
    return got.size();
  }

  private static Set<String> of(Stream<Event> events) {
    return events
        .map(
            event ->
                List.of(
                        event.name(),
                        event.time().toEpochMilli(),
                        event.distinctId(),
                        event.insertId(),
                        event.properties().deepCopy().without("$import"))
                    .toString())
        .collect(toSet());
  }
}
