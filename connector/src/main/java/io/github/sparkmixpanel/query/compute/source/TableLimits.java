package io.github.sparkmixpanel.query.compute.source;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.query.compute.ProjectCalendar;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Words what a table lacks of that which a report reads.
 *
 * @param days its first and last, if it records them
 * @param gaps the days between those that it lacks
 * @param zone that of its days
 * @param lastRead when its last day was last read from Mixpanel
 */
public record TableLimits(
    String table,
    Optional<DateRange> days,
    List<DateRange> gaps,
    ZoneId zone,
    Optional<Instant> lastRead,
    boolean isFiltered) {

  public Stream<String> warningsFor(CompiledReport report) {
    return Stream.of(
            days.flatMap(held -> ofDays(report, held)),
            days.flatMap(held -> lastRead.flatMap(time -> ofOpenDay(report, held, time))),
            ofHistory(report),
            ofFilters())
        .flatMap(Optional::stream);
  }

  /** A user whose earlier events were never fetched counts as new. */
  private Optional<String> ofHistory(CompiledReport report) {
    return EngineGrammar.firstTimeIn(report.settings())
        .flatMap(any -> days)
        .map(
            held ->
                "The table %s begins on %s, so first_time means the first time since then."
                    .formatted(table, held.first()));
  }

  private Optional<String> ofFilters() {
    return isFiltered
        ? Optional.of(
            "The table %s was filled with a filter or a limit, so the report counts only some of the events."
                .formatted(table))
        : Optional.empty();
  }

  private Optional<String> ofDays(CompiledReport report, DateRange held) {
    List<LocalDate> missing =
        report
            .daysRead()
            .filter(
                day ->
                    ownDaysIn(day, report.calendar())
                        .anyMatch(
                            own ->
                                !held.contains(own)
                                    || gaps.stream().anyMatch(gap -> gap.contains(own))))
            .toList();
    if (missing.isEmpty()) {
      return Optional.empty();
    }
    String lacked =
        missing.size() == 1
            ? missing.get(0).toString()
            : "%s days between %s and %s"
                .formatted(missing.size(), missing.get(0), missing.get(missing.size() - 1));
    return Optional.of(
        "The report reads %s, which the table %s lacks. It counts no events there."
            .formatted(lacked, table));
  }

  /** A chart marks today by itself, but not a day that has ended since the table was read. */
  private Optional<String> ofOpenDay(CompiledReport report, DateRange held, Instant time) {
    LocalDate day = report.calendar().dayOf(time.toEpochMilli());
    boolean looksFinished =
        day.isBefore(report.calendar().today())
            || report.settings().get(SharedGrammar.UNIT) == Unit.HOUR;
    return looksFinished
            && held.contains(LocalDate.ofInstant(time, zone))
            && report.daysRead().anyMatch(day::equals)
        ? Optional.of(
            "The table %s was last filled at %s, so it lacks the later events of %s."
                .formatted(table, time.truncatedTo(ChronoUnit.SECONDS), day))
        : Optional.empty();
  }

  /** Returns the table's days on which a day of the report begins and, so far, ends. */
  private Stream<LocalDate> ownDaysIn(LocalDate day, ProjectCalendar calendar) {
    return Stream.of(
            calendar.startOf(day), Math.min(calendar.endOf(day) - 1, calendar.now().toEpochMilli()))
        .map(time -> LocalDate.ofInstant(Instant.ofEpochMilli(time), zone));
  }
}
