package io.github.sparkmixpanel.option;

import static io.github.sparkmixpanel.option.OptionTypes.TEXT;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The options of {@code format("duckdb")}. */
public final class DuckDbOptions {
  /** What to do with a row whose key is already in the table. */
  public enum OnConflict {
    SKIP,
    REPLACE
  }

  public static final Option<String> PATH =
      Option.of(
          "path",
          TEXT,
          "The database file, on the driver. Defaults to `~/.mp/data/PROJECT_ID.db`.");

  public static final Option<String> TABLE =
      Option.of("table", TEXT, "The table to write or read.");

  public static final Option<String> QUERY =
      Option.of("query", TEXT, "A query to read, in place of `table`.");

  public static final Option<List<String>> KEY =
      Option.of(
          "key",
          new OptionType<>(
              "column names, or none",
              text ->
                  text.equalsIgnoreCase("none") ? Optional.of(List.of()) : Lists.parse(text, ",")),
          "The columns that identify a row. Defaults to `event_id` for events and `distinct_id` for profiles.");

  public static final Option<OnConflict> ON_CONFLICT =
      Option.of(
              "on_conflict",
              OptionTypes.choice(OnConflict.class),
              "What an append does with a row whose key is already there.")
          .byDefault("skip");

  public static final Option<Integer> BATCH_SIZE =
      Option.of(
              "batch_size",
              OptionTypes.integer(100, 100_000),
              "The most rows that a task holds in memory. It never holds more than 32 MB.")
          .byDefault("100000");

  public static final Option<Duration> LOCK_TIMEOUT =
      Option.of(
              "lock_timeout",
              OptionTypes.DURATION,
              "How long to wait for another process to release the file. A stream waits 5m.")
          .byDefault("0s");

  public static final OptionGroup GROUP =
      OptionGroup.of("DuckDB", PATH, TABLE, QUERY, KEY, ON_CONFLICT, BATCH_SIZE, LOCK_TIMEOUT);

  private DuckDbOptions() {}
}
