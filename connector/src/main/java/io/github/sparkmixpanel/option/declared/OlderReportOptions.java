package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.support.json.Json;
import java.util.regex.Pattern;

/** The options that Mixpanel's older report endpoints share. */
public final class OlderReportOptions {
  /** The calendar units that a funnel or a retention report is cut into. */
  public enum CalendarUnit {
    DAY,
    WEEK,
    MONTH
  }

  public static final int MAX_SEGMENTS = 10_000;
  private static final Pattern PROPERTY_ACCESS =
      Pattern.compile("\\b(properties|user|event)\\s*\\[");

  /** The type of an option that counts days or intervals. */
  static final OptionType<Integer> UP_TO_TEN_YEARS = OptionTypes.integer(1, 3650);

  public static final Option<DateSpec> FROM_DATE =
      Option.of("from_date", OptionTypes.DATE, "The first day. Required.");
  public static final Option<DateSpec> TO_DATE =
      Option.of("to_date", OptionTypes.DATE, "The last day. Today is taken in UTC.")
          .byDefault("today");
  public static final Option<String> WHERE =
      Option.of("where", OptionTypes.TEXT, "A Mixpanel expression that events must match.");
  public static final Option<String> ON =
      Option.of(
          "on",
          OptionTypes.TEXT.map(OlderReportOptions::expression),
          "An event property's name, or a Mixpanel expression, to segment by.");
  public static final Option<Integer> LIMIT =
      Option.of("limit", OptionTypes.integer(1, MAX_SEGMENTS), "With `on`: the most segments.")
          .byDefault(String.valueOf(MAX_SEGMENTS));

  private OlderReportOptions() {}

  private static String expression(String text) {
    return PROPERTY_ACCESS.matcher(text).find()
        ? text
        : "properties" + Json.array().add(OptionTypes.NAME.parse(text));
  }
}
