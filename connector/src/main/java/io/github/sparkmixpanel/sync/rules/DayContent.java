package io.github.sparkmixpanel.sync.rules;

/**
 * What a table holds of one day, so that a change by another write shows.
 *
 * @param checksum of the events' ids; 0 in a table that cannot be set back without its sync's state
 */
public record DayContent(long rows, long checksum) {
  public static final DayContent NONE = new DayContent(0, 0);

  public DayContent plus(DayContent other) {
    return new DayContent(rows + other.rows, checksum + other.checksum);
  }
}
