package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.support.Lists;
import java.time.Duration;
import java.util.List;

/** The options of a sync, most of which are those of events. */
public final class SyncOptions {
  public static final Option<String> SPARK_TABLE =
      Option.of(
          "spark_table",
          OptionTypes.TEXT,
          "Sync this Delta or Iceberg table, in place of one in DuckDB.");

  public static final Option<String> DATE_COLUMN =
      Option.of(
              "date_column",
              OptionTypes.TEXT,
              "The column by which a new lake table is partitioned.")
          .byDefault("event_date");

  /** The property of a synced lake table that names that column, for reports. */
  public static final String DATE_COLUMN_PROPERTY = "mixpanel.sync.date_column";

  public static final Option<DateSpec> REFRESH_FROM =
      Option.of(
          "refresh_from",
          OptionTypes.DATE,
          "Read every day from this one on again, archived ones too.");

  public static final Option<Integer> RECHECK_DAYS =
      Option.of(
              "recheck_days",
              OptionTypes.integer(0, 730),
              "How many older days to read again: those that were read longest ago.")
          .byDefault("28");

  public static final Option<Boolean> ALLOW_DELETES =
      Option.of(
              "allow_deletes",
              OptionTypes.BOOLEAN,
              "Delete what Mixpanel's answer lacks, even where that is so much that the day would be held.")
          .byDefault("false");

  /** How long a sync waits for a DuckDB file, unless it is told otherwise. */
  public static final Duration LOCK_TIMEOUT = Duration.ofMinutes(5);

  /** Those that decide what the rows of a day are, so that a table remembers them. */
  public static final List<Option<?>> OF_ROWS =
      List.of(
          EventOptions.EVENTS,
          EventOptions.WHERE,
          ColumnOptions.COLUMNS,
          ColumnOptions.PROPERTIES_TYPE,
          EventOptions.METADATA_COLUMNS,
          EventOptions.PROJECT_TIMEZONE);

  /** Those that hold for one run's read. */
  public static final List<Option<?>> OF_RUN =
      List.of(
          EventOptions.CHUNK_DAYS,
          EventOptions.MAX_WORKERS,
          EventOptions.MALFORMED_LINES,
          ColumnOptions.MISMATCHED_VALUES);

  /** Those that a Spark session's settings do not give to a sync. */
  public static final List<Option<?>> OF_CALL_ONLY =
      List.of(
          SPARK_TABLE,
          DATE_COLUMN,
          ALLOW_DELETES,
          EventOptions.TO_DATE,
          ColumnOptions.PROPERTIES_TYPE);

  public static final List<Option<?>> ALL =
      Lists.plus(
          List.of(
              DuckDbOptions.TABLE,
              SPARK_TABLE,
              DATE_COLUMN,
              EventOptions.FROM_DATE,
              EventOptions.TO_DATE,
              EventOptions.LOOKBACK_DAYS,
              REFRESH_FROM,
              RECHECK_DAYS,
              ALLOW_DELETES),
          Lists.plus(OF_ROWS, OF_RUN));

  private SyncOptions() {}
}
