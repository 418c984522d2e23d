package io.github.sparkmixpanel.sandbox;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;

/** The events of a project, a day at a time. */
@FunctionalInterface
public interface EventSource {

  /** The events whose time falls on this UTC day: the same ones on every call. */
  Stream<Event> on(LocalDate day);

  /** Exactly these events, duplicates included. */
  static EventSource of(List<Event> events) {
    List<Event> copy = List.copyOf(events);
    return day ->
        copy.stream()
            .filter(event -> LocalDate.ofInstant(event.time(), ZoneOffset.UTC).equals(day));
  }
}
