package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.table.ReplyNode;
import java.util.stream.Stream;

/** Names the custom events in a reply, which Mixpanel writes as {@code $custom_event:ID}. */
final class CustomEvents {
  private CustomEvents() {}

  /** Returns the step's label in place of a custom event's id. Other events keep their names. */
  static String labelled(String event, ReplyNode step) {
    if (!event.startsWith("$custom_event:")) {
      return event;
    }
    return Stream.of("step_label", "stepLabel", "label")
        .flatMap(key -> step.json().path(key).stringValueOpt().stream())
        .filter(label -> !label.isBlank())
        .findFirst()
        .orElse(event);
  }
}
