package io.github.sparkmixpanel.sync.rules;

import java.time.LocalDate;

/** How far {@code allow_deletes} reaches in a run. */
public enum Consent {
  NONE,
  /** Something is held. The user has seen that, and nothing else that this run may find. */
  TO_WHAT_IS_HELD,
  TO_ALL;

  /** Consent to a short answer is none to an empty one. */
  boolean covers(LocalDate day, boolean isEmpty, SyncState before) {
    return this == TO_ALL
        || (this == TO_WHAT_IS_HELD
            && (before.is(day, DayStatus.HELD_EMPTY)
                || (!isEmpty && before.is(day, DayStatus.HELD))));
  }
}
