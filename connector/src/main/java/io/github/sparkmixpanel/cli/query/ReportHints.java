package io.github.sparkmixpanel.cli.query;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import java.util.Map;
import java.util.Optional;

/** Notes on a report that is valid, but likely not what was meant. */
final class ReportHints {
  /** Up to these, a number more likely counts the unit than days. */
  private static final Map<Unit, Integer> LIKELY_COUNTS =
      Map.of(Unit.WEEK, 13, Unit.MONTH, 24, Unit.QUARTER, 12);

  private ReportHints() {}

  /** Takes the options as they were typed, since {@code 6} and {@code 6 days} parse alike. */
  static Optional<String> ofPeriod(Query<?> query, Map<String, String> typed) {
    Unit unit = query.settings().get(SharedGrammar.UNIT);
    int count = query.settings().get(SharedGrammar.LAST).count();
    boolean isBare =
        typed.getOrDefault(SharedGrammar.LAST.option().name(), "").strip().matches("\\d+");
    if (!isBare || count > LIKELY_COUNTS.getOrDefault(unit, 0)) {
      return Optional.empty();
    }
    String plural = count == 1 ? "" : "s";
    String meant = count + " " + Spelling.of(unit) + plural;
    return Optional.of(
        "--last %s covers %s day%s, whatever the --unit. For %s, give --last '%s'."
            .formatted(count, count, plural, meant, meant));
  }
}
