package io.github.sparkmixpanel.query.compute.source;

import java.util.stream.Stream;
import java.time.LocalDate;
import java.util.Optional;
import java.util.List;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
/**
 * Words what a table lacks of that which a report reads.
 *
 * @param days its first and last, if it records them
 * @param gaps the days between those that it lacks
 */
public record TableLimits(String table, Optional<DateRange> days, List<DateRange> gaps, boolean isFiltered) {

public Stream<String> warningsFor(CompiledReport report) {
return Stream.of(days.flatMap(held -> ofDays(report, held)), ofHistory(report), ofFilters()).flatMap(Optional::stream);
}

/** A user whose earlier events were never fetched counts as new. */
private Optional<String> ofHistory(CompiledReport report) {
return EngineGrammar.firstTimeIn(report.settings()).flatMap(any -> days).map(held -> "The table %s begins on %s, so first_time means the first time since then." .formatted(table, held.first()));
}

private Optional<String> ofFilters() {
return isFiltered ? Optional.of("The table %s is synced with a filter, so the report counts only the events that pass it." .formatted(table)) : Optional.empty();
}

private Optional<String> ofDays(CompiledReport report, DateRange held) {
List<LocalDate> missing = report .daysRead() .filter(day -> !held.contains(day) || gaps.stream().anyMatch(gap -> gap.contains(day))) .toList();
if (missing.isEmpty()) { return Optional.empty(); }
String lacked = missing.size() == 1 ? missing.get(0).toString() : "%s days between %s and %s" .formatted(missing.size(), missing.get(0), missing.get(missing.size() - 1));
return Optional.of( "The report reads %s, which the table %s lacks. It counts no events there." .formatted(lacked, table));
}
}
