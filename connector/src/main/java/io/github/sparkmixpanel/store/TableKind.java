package io.github.sparkmixpanel.store;

import java.util.Optional;

/** What a table holds. */
public enum TableKind {
  EVENTS,
  PROFILES,
  OTHER;

  /** Returns the column that identifies a row of this kind. */
  public Optional<String> identity() {
    return switch (this) {
      case EVENTS -> Optional.of("event_id");
      case PROFILES -> Optional.of("distinct_id");
      case OTHER -> Optional.empty();
    };
  }
}
