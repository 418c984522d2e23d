package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;

/** The options of the {@code saved_report} and {@code saved_flow} resources. */
public final class BookmarkOptions {
  public static final Option<Long> BOOKMARK_ID =
      Option.of("bookmark_id", OptionTypes.ID, "The saved report's id. Required.");

  public static final Option<Boolean> INCLUDE_SEGMENTS =
      Option.of(
              "include_segments",
              OptionTypes.BOOLEAN,
              "Give a row for each segment, and add the columns `breakdowns` and `segments`.")
          .byDefault("false");

  public static final OptionGroup GROUP =
      OptionGroup.of("Saved report and saved flow", BOOKMARK_ID);

  public static final OptionGroup OF_FLOW = OptionGroup.of("Saved flow", INCLUDE_SEGMENTS);

  private BookmarkOptions() {}
}
