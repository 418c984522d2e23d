package io.github.sparkmixpanel.sync;

import io.github.sparkmixpanel.sync.rules.DayComparison;
import io.github.sparkmixpanel.sync.rules.DayContent;

/**
 * What a run has done to a table's rows.
 *
 * @param answered how many Mixpanel gave, without copies
 * @param stored how many the table had on those days before
 */
public record RowCounts(long answered, long stored, long added, long changed, long removed) {
  static final RowCounts NONE = new RowCounts(0, 0, 0, 0, 0);

  static RowCounts of(DayComparison day, DayContent after) {
    return new RowCounts(
        day.answered(),
        day.stored(),
        day.added(),
        day.changed(),
        day.stored() + day.added() - after.rows());
  }

  RowCounts plus(RowCounts other) {
    return new RowCounts(
        answered + other.answered,
        stored + other.stored,
        added + other.added,
        changed + other.changed,
        removed + other.removed);
  }
}
