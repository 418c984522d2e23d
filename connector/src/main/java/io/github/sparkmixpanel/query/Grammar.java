package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.report.InlineReport;
import java.time.LocalDate;
import java.util.List;

/** One kind of report: its options, the rules between them, and what they ask of Mixpanel. */
interface Grammar {
  /** Returns the options that are not in {@link SharedGrammar}. */
  List<Setting<?>> ownSettings();

  void check(Settings settings, Reading reading);

  /** Builds the request of settings that have passed {@link #check}. */
  InlineReport report(Settings settings, LocalDate today);
}
