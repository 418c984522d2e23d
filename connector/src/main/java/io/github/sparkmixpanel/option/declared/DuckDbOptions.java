package io.github.sparkmixpanel.option.declared;

import static io.github.sparkmixpanel.option.OptionTypes.TEXT;

import io.github.sparkmixpanel.option.ListSyntax;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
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

  /** What an overwrite with {@code partitionBy} replaces: the table, or the partitions written. */
  public enum PartitionOverwriteMode {
    STATIC,
    DYNAMIC
  }

  public static final Option<String> PATH =
      Option.of(
          "path",
          TEXT,
          "The database file, on the driver. Defaults to `~/.mp/data/PROJECT_ID.db`.");

  public static final Option<String> TABLE =
      Option.of("table", TEXT, "The table to write or read, as `name` or `schema.name`.");

  public static final Option<String> QUERY =
      Option.of("query", TEXT, "A query to read, in place of `table`.");

  public static final Option<List<String>> KEY =
      Option.of(
          "key",
          new OptionType<>(
              "column names, or none",
              text ->
                  text.equalsIgnoreCase("none")
                      ? Optional.of(List.of())
                      : ListSyntax.parse(text, ",")),
          "The columns that identify a row. Defaults to `event_id` for events and `distinct_id` for profiles.");

  public static final Option<OnConflict> ON_CONFLICT =
      Option.of(
              "on_conflict",
              OptionTypes.choice(OnConflict.class),
              "What an append does with a row whose key is already there.")
          .byDefault("skip");

  public static final Option<Boolean> MERGE_SCHEMA =
      Option.of(
              "merge_schema",
              OptionTypes.BOOLEAN,
              "Whether a write adds the columns and struct fields that the table lacks.")
          .byDefault("false");

  public static final Option<String> REPLACE_WHERE =
      Option.of(
          "replace_where",
          TEXT,
          "A DuckDB condition. An overwrite replaces only the rows that meet it, and refuses to write others.");

  public static final Option<PartitionOverwriteMode> PARTITION_OVERWRITE_MODE =
      Option.of(
          "partition_overwrite_mode",
          OptionTypes.choice(PartitionOverwriteMode.class),
          "With `dynamic`, an overwrite replaces only the `partitionBy` values that it writes. Defaults to `spark.sql.sources.partitionOverwriteMode`.");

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
      OptionGroup.of(
          "DuckDB",
          PATH,
          TABLE,
          QUERY,
          KEY,
          ON_CONFLICT,
          MERGE_SCHEMA,
          REPLACE_WHERE,
          PARTITION_OVERWRITE_MODE,
          BATCH_SIZE,
          LOCK_TIMEOUT);

  private DuckDbOptions() {}
}
