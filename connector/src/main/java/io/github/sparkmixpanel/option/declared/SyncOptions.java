package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;

/** The options of a sync, most of which are those of events. */
public final class SyncOptions {
  public static final Option<DateSpec> REFRESH_FROM =
      Option.of("refresh_from", OptionTypes.DATE, "Read every day from this one on again.");

  /** Those that decide what the rows of a day are, so that a table must keep them for good. */
  public static final List<Option<?>> OF_ROWS =
      List.of(
          EventOptions.EVENTS,
          EventOptions.WHERE,
          ColumnOptions.COLUMNS,
          EventOptions.METADATA_COLUMNS,
          EventOptions.PROJECT_TIMEZONE);

  /** Those that hold for one run's read. */
  public static final List<Option<?>> OF_RUN =
      List.of(
          EventOptions.CHUNK_DAYS,
          EventOptions.MAX_WORKERS,
          EventOptions.MALFORMED_LINES,
          ColumnOptions.MISMATCHED_VALUES);

  public static final List<Option<?>> ALL =
      Lists.plus(
          List.of(
              DuckDbOptions.TABLE,
              EventOptions.FROM_DATE,
              EventOptions.LOOKBACK_DAYS,
              REFRESH_FROM),
          Lists.plus(OF_ROWS, OF_RUN));

  private SyncOptions() {}
}
