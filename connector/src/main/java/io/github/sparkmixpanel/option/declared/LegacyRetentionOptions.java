package io.github.sparkmixpanel.option.declared;

import static io.github.sparkmixpanel.option.OptionTypes.NAME;
import static io.github.sparkmixpanel.option.OptionTypes.TEXT;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.declared.OlderReportOptions.CalendarUnit;

/** The options of the {@code legacy_retention} resource. */
public final class LegacyRetentionOptions {
  /** Who belongs to a cohort. */
  public enum RetentionType {
    BIRTH,
    COMPOUNDED
  }

  public static final Option<String> BORN_EVENT =
      Option.of(
          "born_event", NAME, "The event that puts a user in a cohort. Required for `birth`.");
  public static final Option<String> RETURN_EVENT =
      Option.of("return_event", NAME, "The event that counts as a return. Defaults to any event.");
  public static final Option<String> BORN_WHERE =
      Option.of("born_where", TEXT, "A Mixpanel expression that the born event must match.");
  public static final Option<String> RETURN_WHERE =
      Option.of("return_where", TEXT, "A Mixpanel expression that the return event must match.");
  public static final Option<RetentionType> RETENTION_TYPE =
      Option.of(
              "retention_type",
              OptionTypes.choice(RetentionType.class),
              "First-time or recurring retention.")
          .byDefault("birth");
  public static final Option<CalendarUnit> UNIT =
      Option.of("unit", OptionTypes.choice(CalendarUnit.class), "The length of a bucket.")
          .byDefault("day");
  public static final Option<Integer> INTERVAL =
      Option.of(
          "interval", OlderReportOptions.UP_TO_TEN_YEARS, "Days in a bucket, in place of `unit`.");
  public static final Option<Integer> INTERVAL_COUNT =
      Option.of("interval_count", OlderReportOptions.UP_TO_TEN_YEARS, "How many buckets to follow.")
          .byDefault("10");
  public static final Option<Boolean> UNBOUNDED_RETENTION =
      Option.of(
          "unbounded_retention",
          OptionTypes.BOOLEAN,
          "Count a return in every earlier bucket too.");
  public static final Option<Long> BOOKMARK_ID =
      Option.of(
          "bookmark_id",
          OptionTypes.ID,
          "A saved retention report, in place of all the other options.");

  public static final OptionGroup GROUP =
      OptionGroup.of(
          "Legacy retention",
          BORN_EVENT,
          RETURN_EVENT,
          OlderReportOptions.FROM_DATE,
          OlderReportOptions.TO_DATE,
          BORN_WHERE,
          RETURN_WHERE,
          RETENTION_TYPE,
          UNIT,
          INTERVAL,
          INTERVAL_COUNT,
          UNBOUNDED_RETENTION,
          BOOKMARK_ID);

  private LegacyRetentionOptions() {}
}
