package io.github.sparkmixpanel.option;

/** The options of the {@code saved_report} and {@code saved_flow} resources. */
public final class BookmarkOptions {
  public static final Option<Long> BOOKMARK_ID =
      Option.of("bookmark_id", OptionTypes.ID, "The saved report's id. Required.");

  public static final OptionGroup GROUP =
      OptionGroup.of("Saved report and saved flow", BOOKMARK_ID);

  private BookmarkOptions() {}
}
