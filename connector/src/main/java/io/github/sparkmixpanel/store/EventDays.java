package io.github.sparkmixpanel.store;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The days of a table's events, in a project's zone. */
public record EventDays(Database database, TableName table, ZoneId zone) {
  /** Every zone's days begin on a quarter of an hour, so DuckDB need not know the zone. */
  private static final long QUARTER_HOUR_MILLIS = Duration.ofMinutes(15).toMillis();

  /** Returns whether the table has the column that the other methods need. */
  public boolean hasTimes() {
    return SqlColumn.find(new Tables(database).columns(table), "event_time")
        .filter(column -> column.type().sql().equals("TIMESTAMP"))
        .isPresent();
  }

  /** Returns the SQL condition that an event is on one of these days. */
  public static String condition(DateRange dates, ZoneId zone) {
    return "event_time >= epoch_ms(%s) AND event_time < epoch_ms(%s)"
        .formatted(startOf(dates.first(), zone), startOf(dates.last().plusDays(1), zone));
  }

  /** Returns the SQL for the day, counted from 1970, of an event that is on one of these days. */
  public static String epochDay(DateRange dates, ZoneId zone) {
    ZoneRules rules = zone.getRules();
    Instant end = Instant.ofEpochMilli(startOf(dates.last().plusDays(1), zone));
    StringBuilder offset = new StringBuilder("CASE WHEN false THEN 0");
    ZoneOffsetTransition change =
        rules.nextTransition(Instant.ofEpochMilli(startOf(dates.first(), zone)));
    for (;
        change != null && !change.getInstant().isAfter(end);
        change = rules.nextTransition(change.getInstant())) {
      offset.append(
          " WHEN event_time < epoch_ms(%s) THEN %s"
              .formatted(
                  change.getInstant().toEpochMilli(), change.getOffsetBefore().getTotalSeconds()));
    }
    return "((epoch_ms(event_time) // 1000 + %s ELSE %s END) // 86400)::INTEGER"
        .formatted(offset, rules.getOffset(end).getTotalSeconds());
  }

  /** Counts the rows of each of these days that has any. */
  public Map<LocalDate, Long> counts(DateRange dates) {
    return counts(condition(dates, zone));
  }

  /** Counts the rows that meet a condition, for each day that has any. */
  public Map<LocalDate, Long> counts(String condition) {
    return database
        .list(
            "SELECT epoch_ms(event_time) // %s, count(*) FROM %s WHERE %s GROUP BY ALL"
                .formatted(QUARTER_HOUR_MILLIS, table.sql(), condition),
            row ->
                Map.entry(
                    LocalDate.ofInstant(
                        Instant.ofEpochMilli(row.getLong(1) * QUARTER_HOUR_MILLIS), zone),
                    row.getLong(2)))
        .stream()
        .collect(toMap(Map.Entry::getKey, Map.Entry::getValue, Long::sum));
  }

  /**
   * Returns the days among these that were never fetched. Where a write's days are not known, those
   * with events count as fetched.
   */
  public List<DateRange> gapsIn(DateRange dates) {
    List<WriteLog.Write> writes = new WriteLog(database).writes(table);
    Set<LocalDate> fetched =
        writes.stream()
            .flatMap(write -> write.dates().stream())
            .flatMap(DateRange::stream)
            .collect(toCollection(HashSet::new));
    boolean isLogged =
        !writes.isEmpty()
            && writes.stream().allMatch(write -> write.dates().isPresent())
            && new Tables(database).primaryKey(table).isEmpty(); // mixpanel_data keeps no log.
    if (!isLogged && hasTimes()) {
      fetched.addAll(counts(dates).keySet());
    }
    return DateRange.runsOf(dates.stream().filter(day -> !fetched.contains(day)).toList());
  }

  private static long startOf(LocalDate day, ZoneId zone) {
    return day.atStartOfDay(zone).toInstant().toEpochMilli();
  }
}
