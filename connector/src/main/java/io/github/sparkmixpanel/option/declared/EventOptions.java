package io.github.sparkmixpanel.option.declared;

import static io.github.sparkmixpanel.option.OptionTypes.DATE;
import static io.github.sparkmixpanel.option.OptionTypes.integer;

import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;
import java.time.ZoneId;
import java.util.List;

/** The options of the {@code events} resource. */
public final class EventOptions {
  /** What to do with a line that is not an event. */
  public enum MalformedLines {
    FAIL,
    SKIP
  }

  /** The columns that {@code SELECT *} leaves out. */
  public enum MetadataColumn {
    ORIGINAL_EVENT_ID,
    SOURCE_FILE,
    PROJECT_ID
  }

  /** The largest {@code limit} that the export accepts. */
  public static final int MAX_LIMIT = 100_000;

  /** The longest range that Mixpanel's clients ask for at once. */
  public static final int MAX_CHUNK_DAYS = 100;

  /** The most exports that Mixpanel runs at once for a project. */
  public static final int MAX_CONCURRENT_EXPORTS = 100;

  public static final Option<DateSpec> FROM_DATE =
      Option.of("from_date", DATE, "The first day to read.");

  public static final Option<DateSpec> TO_DATE =
      Option.of("to_date", DATE, "The last day to read. Defaults to today, and is cut back to it.");

  public static final Option<List<String>> EVENTS =
      Option.of("events", OptionTypes.LIST, "Read only events with these names.");

  public static final Option<String> WHERE =
      Option.of(
          "where",
          OptionTypes.TEXT,
          "A Mixpanel expression, such as `properties[\"plan\"] == \"pro\"`.");

  public static final Option<Integer> LIMIT =
      Option.of(
          "limit", integer(1, MAX_LIMIT), "The most rows in all. Mixpanel chooses which ones.");

  public static final Option<Integer> CHUNK_DAYS =
      Option.of(
          "chunk_days",
          integer(1, MAX_CHUNK_DAYS),
          "Days in one request. Defaults to 7, widened to keep a scan within 30 requests.");

  public static final Option<Integer> MAX_WORKERS =
      Option.of(
          "max_workers",
          integer(1, MAX_CONCURRENT_EXPORTS),
          "The most requests at once. Without it, each chunk is one partition.");

  public static final Option<ZoneId> PROJECT_TIMEZONE =
      Option.of(
              "project_timezone",
              OptionTypes.ZONE,
              "Set this only for a project created before 2023, whose dates and times are local.")
          .byDefault("UTC");

  public static final Option<Integer> LOOKBACK_DAYS =
      Option.of(
              "lookback_days",
              integer(0, 365),
              "How many days late an event may be. A cache or a stream looks at these days again.")
          .byDefault("5");

  public static final Option<List<String>> FILES =
      Option.of(
          "files",
          OptionTypes.PATHS,
          "Read saved exports or Data Pipelines files, from any Hadoop file system, in place of the API.");

  public static final Option<Boolean> DATED_FOLDERS =
      Option.of(
              "dated_folders",
              OptionTypes.BOOLEAN,
              "With `files`: folders named `YYYY/MM/DD` hold the events of that day, so a read may skip the others.")
          .byDefault("false");

  public static final Option<MalformedLines> MALFORMED_LINES =
      Option.of(
              "malformed_lines",
              OptionTypes.choice(MalformedLines.class),
              "Skipped lines are counted and warned of. An export that is cut off is never skipped.")
          .byDefault("fail");

  public static final Option<List<MetadataColumn>> METADATA_COLUMNS =
      Option.of(
          "metadata_columns",
          OptionTypes.listOf(OptionTypes.choice(MetadataColumn.class)),
          "Make these hidden columns ordinary ones, so that `SELECT *` and views have them.");

  public static final OptionGroup GROUP =
      OptionGroup.of(
          "Events",
          FROM_DATE,
          TO_DATE,
          EVENTS,
          WHERE,
          LIMIT,
          CHUNK_DAYS,
          MAX_WORKERS,
          PROJECT_TIMEZONE,
          LOOKBACK_DAYS,
          FILES,
          DATED_FOLDERS,
          MALFORMED_LINES,
          METADATA_COLUMNS);

  private EventOptions() {}
}
