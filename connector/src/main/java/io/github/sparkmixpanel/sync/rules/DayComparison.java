package io.github.sparkmixpanel.sync.rules;

/**
 * How an answer differs from what a table holds of one day. A merged event counts as changed.
 *
 * @param missing stored rows that the answer has in no form
 * @param superseded stored ids that are older versions of an event, or are there twice
 * @param lacksStart whether the table has an event from before the answer's first
 */
public record DayComparison(
    long stored,
    long answered,
    long added,
    long changed,
    long missing,
    long superseded,
    boolean lacksStart) {
  public static final DayComparison NO_EVENTS = ofNewDay(0);

  public static DayComparison ofNewDay(long answered) {
    return new DayComparison(0, answered, answered, 0, 0, 0, false);
  }

  public boolean sharesARow() {
    return missing < stored;
  }

  /** Returns whether any row is written or deleted under this verdict. */
  public boolean changesRows(DayStatus verdict) {
    return added + changed + superseded > 0 || (missing > 0 && verdict == DayStatus.READ);
  }
}
