package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.DateSpec;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionType;
import io.github.sparkmixpanel.option.OptionTypes;
import java.util.List;

/** The options of the listings. */
public final class ListingOptions {
  private static final int MAX_EVENT_NAMES = 5000;
  private static final OptionType<Integer> HOW_MANY = OptionTypes.integer(1, 10_000);

  public static final Option<DateSpec> NAMES_FROM =
      Option.of(
              "from_date",
              OptionTypes.DATE,
              "The first day. If left out, it moves up to the start of the history that the plan allows.")
          .byDefault("2000-01-01");
  public static final Option<Integer> NAMES_LIMIT =
      Option.of("limit", OptionTypes.integer(1, MAX_EVENT_NAMES), "The most names.")
          .byDefault(String.valueOf(MAX_EVENT_NAMES));
  public static final Option<String> EVENT =
      Option.of("event", OptionTypes.NAME, "Look at this event only.");
  public static final Option<String> PROPERTY_NAME =
      Option.of("property_name", OptionTypes.NAME, "The event property. Required.")
          .alsoCalled("property");
  public static final Option<Integer> LIMIT =
      Option.of("limit", HOW_MANY, "The most rows.").byDefault("2000");
  public static final Option<Integer> SAMPLE_SIZE =
      Option.of("sample_size", HOW_MANY, "How many of the property's values to look into.")
          .byDefault("1000");
  public static final Option<String> BOOKMARK_TYPE =
      Option.of(
          "bookmark_type",
          OptionTypes.choice(
              List.of("insights", "funnels", "retention", "flows", "launch-analysis"),
              type -> type),
          "Only saved reports of this kind.");
  public static final Option<List<String>> IDS =
      Option.of("ids", OptionTypes.LIST, "Only the saved reports with these ids.");
  public static final Option<DateSpec> ANNOTATIONS_FROM =
      Option.of("from_date", OptionTypes.DATE, "Only annotations of this day or later.");
  public static final Option<DateSpec> ANNOTATIONS_TO =
      Option.of("to_date", OptionTypes.DATE, "Only annotations of this day or earlier.");
  public static final Option<Boolean> REFRESH =
      Option.of(
              "refresh",
              OptionTypes.BOOLEAN,
              "Ask Mixpanel again, though a saved account's answer is kept for a day.")
          .byDefault("false");

  public static final OptionGroup EVENT_NAMES =
      OptionGroup.of("Event names", NAMES_FROM, OlderReportOptions.TO_DATE, NAMES_LIMIT);
  public static final OptionGroup EVENT_PROPERTIES =
      OptionGroup.of("Event properties", EVENT, LIMIT);
  public static final OptionGroup PROPERTY_VALUES =
      OptionGroup.of("Property values", PROPERTY_NAME, EVENT, LIMIT);
  public static final OptionGroup SUBPROPERTIES =
      OptionGroup.of("Subproperties", PROPERTY_NAME, EVENT, SAMPLE_SIZE);
  public static final OptionGroup PROFILE_PROPERTIES = OptionGroup.of("Profile properties", LIMIT);
  public static final OptionGroup BOOKMARKS = OptionGroup.of("Bookmarks", BOOKMARK_TYPE, IDS);
  public static final OptionGroup ANNOTATIONS =
      OptionGroup.of("Annotations", ANNOTATIONS_FROM, ANNOTATIONS_TO);
  public static final OptionGroup OF_ACCOUNT = OptionGroup.of("Projects and workspaces", REFRESH);

  private ListingOptions() {}
}
