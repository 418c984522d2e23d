package io.github.sparkmixpanel.sync.rules;

/** Where a day stands. These names are stored. */
public enum DayStatus {
  /** It was made equal to an answer. */
  READ,
  /** It must be read again, after a refresh was asked for or another write changed it. */
  DUE,
  /** The last answer lacked too much, so nothing was deleted. */
  HELD,
  /** It is held because the last answer had none of its events. */
  HELD_EMPTY,
  /** Mixpanel no longer gives it, so the table keeps what it has. */
  ARCHIVED;

  public boolean isHeld() {
    return this == HELD || this == HELD_EMPTY;
  }
}
