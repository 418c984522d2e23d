package io.github.sparkmixpanel.spark.read.duckdb;

/**
 * What DuckDB's infinite dates and times are read as, since Spark has none: the start of the year 1
 * and the end of 9999, counted from 1970.
 */
record Infinities(long first, long last) {
  private static final long MICROS_PER_DAY = 86_400_000_000L;

  static final Infinities DAYS = new Infinities(-719_162, 2_932_896);
  static final Infinities MICROS =
      new Infinities(DAYS.first * MICROS_PER_DAY, (DAYS.last + 1) * MICROS_PER_DAY - 1);

  /** Wraps the SQL that turns a finite date or time into a number. */
  String replaceIn(String time, String number) {
    return "(CASE WHEN NOT isinf(%1$s) THEN %2$s WHEN %1$s > '1970-01-01' THEN %3$s WHEN isinf(%1$s) THEN %4$s END)"
        .formatted(time, number, last, first);
  }
}
