package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.declared.OlderReportOptions.CalendarUnit;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** The options of the {@code saved_funnel} resource. */
public final class SavedFunnelOptions {
  /** The units of a conversion window, named as in {@link TimeUnit} but singular. */
  public enum LengthUnit {
    SECOND(TimeUnit.SECONDS),
    MINUTE(TimeUnit.MINUTES),
    HOUR(TimeUnit.HOURS),
    DAY(TimeUnit.DAYS);

    private final TimeUnit unit;

    LengthUnit(TimeUnit unit) {
      this.unit = unit;
    }

    /** Returns Mixpanel's longest window, 90 days, in this unit. */
    public int longest() {
      return Math.toIntExact(unit.convert(Duration.ofDays(90)));
    }
  }

  public static final Option<Long> FUNNEL_ID =
      Option.of("funnel_id", OptionTypes.ID, "The saved funnel's id. Required.");
  public static final Option<CalendarUnit> UNIT =
      Option.of(
          "unit", OptionTypes.choice(CalendarUnit.class), "The period that each `date` starts.");
  public static final Option<Integer> INTERVAL =
      Option.of(
          "interval",
          OlderReportOptions.UP_TO_TEN_YEARS,
          "Days in each period, in place of `unit`.");
  public static final Option<Integer> LENGTH =
      Option.of(
          "length",
          OptionTypes.integer(1, LengthUnit.SECOND.longest()),
          "The conversion window, at most 90 days. Defaults to the saved one.");
  public static final Option<LengthUnit> LENGTH_UNIT =
      Option.of("length_unit", OptionTypes.choice(LengthUnit.class), "The unit of `length`.")
          .byDefault("day");

  public static final OptionGroup GROUP =
      OptionGroup.of(
          "Saved funnel",
          FUNNEL_ID,
          OlderReportOptions.FROM_DATE,
          OlderReportOptions.TO_DATE,
          UNIT,
          INTERVAL,
          LENGTH,
          LENGTH_UNIT,
          OlderReportOptions.WHERE,
          OlderReportOptions.ON,
          OlderReportOptions.LIMIT);

  private SavedFunnelOptions() {}
}
