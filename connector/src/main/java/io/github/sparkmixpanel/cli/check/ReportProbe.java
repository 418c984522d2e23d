package io.github.sparkmixpanel.cli.check;

import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.MathType;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.RetentionQuery;
import io.github.sparkmixpanel.query.Unit;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Optional;

/** A small report that turns on one counting rule. The rules are in docs/reference/counting.md. */
enum ReportProbe {
  TOTALS("copies count once, and days begin in --report-timezone"),
  UNIQUES("a device's events belong to its first user, and an empty id is no user"),
  LETTER_CASE("filters on text ignore case"),
  SEGMENTS("a missing value is the segment undefined, and a list counts under each item"),
  FUNNEL_UNIQUES("only a user's first entry counts, and steps within two seconds may swap"),
  FUNNEL_TOTALS("a user enters again only after an attempt has ended"),
  RETENTION("a return is strictly after the birth, and buckets run from the birth");

  /** The reports cover so many days. Funnels and retention begin on the first, to end in them. */
  static final int DAYS = 3;

  private final String rule;

  ReportProbe(String rule) {
    this.rule = rule;
  }

  String rule() {
    return rule;
  }

  /** Returns empty if the sample has nothing to ask this of. */
  Optional<Query<?>> queryOf(ReportSubject subject, LocalDate firstDay) {
    InsightsQuery counts =
        InsightsQuery.of(subject.first()).from(firstDay).to(firstDay.plusDays(DAYS - 1));
    FunnelQuery funnel =
        FunnelQuery.of(subject.first(), subject.second())
            .conversionWindow(1, Unit.DAY)
            .from(firstDay)
            .to(firstDay);
    return switch (this) {
      case TOTALS -> Optional.of(counts);
      case UNIQUES -> Optional.of(counts.math(MathType.UNIQUE));
      case LETTER_CASE ->
          subject
              .text()
              .map(
                  text ->
                      counts.where(Filter.on(text.getKey()).equalTo(inOtherCase(text.getValue()))));
      case SEGMENTS ->
          subject.text().map(text -> counts.mode(InsightsQuery.Mode.TOTAL).groupBy(text.getKey()));
      case FUNNEL_UNIQUES -> Optional.of(funnel);
      case FUNNEL_TOTALS -> Optional.of(funnel.math(FunnelQuery.Measure.CONVERSION_RATE_TOTAL));
      case RETENTION ->
          Optional.of(
              RetentionQuery.of(subject.first(), subject.second())
                  .retentionUnit(Unit.DAY)
                  .from(firstDay)
                  .to(firstDay));
    };
  }

  private static String inOtherCase(String text) {
    String upper = text.toUpperCase(Locale.ROOT);
    return upper.equals(text) ? text.toLowerCase(Locale.ROOT) : upper;
  }
}
