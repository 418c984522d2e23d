package io.github.sparkmixpanel.query.compute.rules;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.query.TimeComparison;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.query.compute.ProjectCalendar;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The days that a report covers, at one moment. */
public record CoveredDays(QuerySettings settings, ProjectCalendar calendar) {
  static final List<String> PERIOD_NAMES = List.of("current", "comparison");

  public static CoveredDays of(QuerySettings settings, Instant now) {
    return new CoveredDays(
        settings,
        new ProjectCalendar(
            settings.get(EngineGrammar.REPORT_TIMEZONE),
            settings.get(EngineGrammar.WEEK_START),
            now));
  }

  /** Returns its own days, and then any that it is compared with. */
  public List<DateRange> periods() {
    LocalDate today = calendar.today();
    DateRange own =
        settings
            .find(SharedGrammar.FROM_DATE)
            .map(
                from ->
                    new DateRange(
                        from,
                        settings
                            .find(SharedGrammar.TO_DATE)
                            .orElse(Collections.max(List.of(from, today)))))
            .orElseGet(
                () ->
                    new DateRange(
                        today.minusDays(settings.get(SharedGrammar.LAST).daysBefore(today) - 1),
                        today));
    return Stream.concat(
            Stream.of(own),
            settings.find(SharedGrammar.TIME_COMPARISON).map(other -> shifted(own, other)).stream())
        .toList();
  }

  private static DateRange shifted(DateRange dates, TimeComparison comparison) {
    if (comparison.kind() == TimeComparison.Kind.RELATIVE) {
      Unit unit = OptionTypes.choice(Unit.class).parse(comparison.value());
      return new DateRange(
          ProjectCalendar.plus(dates.first(), -1, unit),
          ProjectCalendar.plus(dates.last(), -1, unit));
    }
    LocalDate day = LocalDate.parse(comparison.value());
    LocalDate first =
        comparison.kind() == TimeComparison.Kind.ABSOLUTE_START
            ? day
            : day.minusDays(dates.days() - 1L);
    return new DateRange(first, first.plusDays(dates.days() - 1L));
  }
}
