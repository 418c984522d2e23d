package io.github.sparkmixpanel.option.declared;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.OptionTypes;
import java.util.List;

/** The hidden column of a report. */
public final class CompletenessOptions {
  /** The only one that a report has. */
  public enum ReportColumn {
    IS_COMPLETE
  }

  public static final Option<List<ReportColumn>> METADATA_COLUMNS =
      Option.of(
          EventOptions.METADATA_COLUMNS.name(),
          OptionTypes.listOf(OptionTypes.choice(ReportColumn.class)),
          "Adds `is_complete`, which is false for a period or a retention bucket that has not ended.");

  public static final OptionGroup GROUP =
      OptionGroup.of("Unfinished periods of a report", METADATA_COLUMNS);

  private CompletenessOptions() {}
}
