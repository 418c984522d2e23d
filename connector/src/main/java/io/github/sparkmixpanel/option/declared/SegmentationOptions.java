package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;

/** The options of the {@code segmentation} resource. */
public final class SegmentationOptions {
  /** The period that one row covers. */
  public enum Period {
    MINUTE,
    HOUR,
    DAY,
    WEEK,
    MONTH
  }

  /** What is counted. */
  public enum Counting {
    GENERAL,
    UNIQUE,
    AVERAGE
  }

  public static final Option<String> EVENT =
      Option.of("event", OptionTypes.NAME, "The event to count. Required.");
  public static final Option<Period> UNIT =
      Option.of("unit", OptionTypes.choice(Period.class), "The period that each `date` starts.")
          .byDefault("day");
  public static final Option<Counting> TYPE =
      Option.of(
              "type",
              OptionTypes.choice(Counting.class),
              "Count events, users, or events per user.")
          .byDefault("general");

  public static final OptionGroup GROUP =
      OptionGroup.of(
          "Segmentation",
          EVENT,
          OlderReportOptions.FROM_DATE,
          OlderReportOptions.TO_DATE,
          UNIT,
          TYPE,
          OlderReportOptions.WHERE,
          OlderReportOptions.ON,
          OlderReportOptions.LIMIT);

  private SegmentationOptions() {}
}
