package io.github.sparkmixpanel.sync.rules;

import java.time.Instant;

/**
 * What a table remembers of one day.
 *
 * @param checkedAt no later than the start of the day's last request that was not held
 * @param content what the sync last knew the table to hold
 */
public record SyncedDay(DayStatus status, Instant checkedAt, DayContent content) {
  SyncedDay with(DayStatus newStatus) {
    return new SyncedDay(newStatus, checkedAt, content);
  }

  SyncedDay with(DayContent newContent) {
    return new SyncedDay(status, checkedAt, newContent);
  }
}
