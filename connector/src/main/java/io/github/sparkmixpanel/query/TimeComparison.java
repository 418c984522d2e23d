package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.support.Internal;
import java.time.LocalDate;

/** The earlier period that a report is set against. */
public record TimeComparison(@Internal Kind kind, String value) {
  @Internal
  public enum Kind {
    RELATIVE,
    ABSOLUTE_START,
    ABSOLUTE_END
  }

  /** Compares with the same period a day, week, month, quarter or year earlier. */
  public static TimeComparison previous(Unit unit) {
    return new TimeComparison(Kind.RELATIVE, Spelling.of(unit));
  }

  public static TimeComparison startingOn(LocalDate date) {
    return new TimeComparison(Kind.ABSOLUTE_START, date.toString());
  }

  public static TimeComparison endingOn(LocalDate date) {
    return new TimeComparison(Kind.ABSOLUTE_END, date.toString());
  }
}
