package io.github.sparkmixpanel.sync.duckdb;

import static io.github.sparkmixpanel.option.declared.ConnectionOptions.PROJECT_ID;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.store.ClientMetadata;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.EventDays;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.WriteLog;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import io.github.sparkmixpanel.sync.rules.RowOptions;
import io.github.sparkmixpanel.sync.rules.StoredTime;
import io.github.sparkmixpanel.sync.rules.SyncedDay;
import io.github.sparkmixpanel.sync.rules.SyncedTable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A table that fetches made, and that a sync takes over. Its write log tells what it holds. */
record FetchedTable(Database database, TableName table, List<WriteLog.Write> writes) {
  /** The log has the end of each fetch, which may have begun the day before. */
  private static final Duration LONGEST_FETCH = Duration.ofDays(1);

  static FetchedTable of(Database database, TableName table) {
    List<SqlColumn> columns = new Tables(database).columns(table);
    List<WriteLog.Write> writes = new WriteLog(database).writes(table);
    if (writes.isEmpty()
        || !new EventDays(database, table, ZoneOffset.UTC).hasTimes()
        || !Stream.of("event_id", "properties")
            .allMatch(name -> SqlColumn.find(columns, name).isPresent())) {
      throw new ConfigException(
          "The table '%s' in %s was not made by a fetch of events, so it cannot be synced: name another table."
              .formatted(table, database));
    }
    return new FetchedTable(database, table, writes);
  }

  SyncedTable.Takeover takeOver(RowOptions given) {
    RowOptions options = rowOptions(given);
    StoredTime.requireZone(firstOfEachMonth(), options.zone(), table.toString());
    return new SyncedTable.Takeover(
        projectId().orElse(null), options, firstDay(), wholeDays(options));
  }

  private Optional<LocalDate> firstDay() {
    return writes.stream()
        .flatMap(write -> write.dates().stream())
        .map(DateRange::first)
        .min(Comparator.naturalOrder());
  }

  private Optional<Long> projectId() {
    List<Long> projects =
        writes.stream()
            .flatMap(write -> Stream.ofNullable(write.filters().get(PROJECT_ID.name())))
            .map(Long::valueOf)
            .distinct()
            .toList();
    if (projects.size() > 1) {
      throw cannotTakeOver("holds the projects " + projects);
    }
    return projects.stream().findFirst();
  }

  /**
   * Returns the options of the fetches. The log of an early release has only the filters, so the
   * given options stand in for the others.
   */
  private RowOptions rowOptions(RowOptions given) {
    List<RowOptions> all = writes.stream().map(write -> RowOptions.in(write.filters())).toList();
    boolean isFullyLogged =
        writes.stream().allMatch(write -> write.filters().containsKey(PROJECT_ID.name()));
    RowOptions known =
        all.stream()
            .reduce(isFullyLogged ? RowOptions.NONE : given, RowOptions::overriddenBy)
            .without(RowOptions.FILTERS);
    // With no filter, the sync keeps all that any of the fetches stored.
    if (all.stream().allMatch(RowOptions::hasFilter)) {
      if (all.stream()
          .anyMatch(options -> options.difference(all.get(0), RowOptions.FILTERS).isPresent())) {
        throw cannotTakeOver("was fetched with different filters");
      }
      return all.get(0).overriddenBy(known);
    }
    return known;
  }

  /** Returns the days that only whole fetches with the sync's own options have written. */
  private Map<LocalDate, SyncedDay> wholeDays(RowOptions options) {
    if (hasChangesOfUnknownDays()) {
      return Map.of();
    }
    DateRange span =
        writes.stream()
            .flatMap(write -> write.dates().stream())
            .reduce(DateRange::span)
            .orElseThrow();
    Map<LocalDate, Long> counts = new EventDays(database, table, options.zone()).counts(span);
    Map<LocalDate, SyncedDay> days = new HashMap<>();
    Set<LocalDate> doubtful = new HashSet<>();
    for (WriteLog.Write write : writes) {
      List<LocalDate> written = write.dates().orElseThrow().stream().toList();
      Instant fetchedAt = write.writtenAt().minus(LONGEST_FETCH);
      // The first write counts, because a later append removed nothing that Mixpanel had deleted.
      written.forEach(
          day ->
              days.putIfAbsent(
                  day,
                  new SyncedDay(
                      DayStatus.READ, fetchedAt, new DayContent(counts.getOrDefault(day, 0L), 0))));
      if (!isWhole(write, options)) {
        doubtful.addAll(written);
      }
    }
    days.keySet().removeAll(doubtful);
    return days;
  }

  private List<StoredTime> firstOfEachMonth() {
    return database.list(
        """
        SELECT epoch_ms(event_time), coalesce(json_extract(properties, 'time')::VARCHAR, 'null') FROM %1$s
        WHERE event_time IN (SELECT min(event_time) FROM %1$s GROUP BY date_trunc('month', event_time))
        QUALIFY row_number() OVER (PARTITION BY event_time) = 1"""
            .formatted(table.sql()),
        row -> new StoredTime(row.getLong(1), row.getString(2)));
  }

  /** A stream, an overwrite of some rows and the user's own SQL can each have touched any day. */
  private boolean hasChangesOfUnknownDays() {
    long rows = new Tables(database).rowCount(table);
    return new ClientMetadata(database).find(table).filter(left -> left.rows() != rows).isPresent()
        || writes.stream()
            .anyMatch(
                write ->
                    write.dates().isEmpty() || write.filters().containsKey(Provenance.DELETED));
  }

  private static boolean isWhole(WriteLog.Write write, RowOptions options) {
    Map<String, String> filters = write.filters();
    // Only a write that records its project also records its columns.
    List<Option<?>> known =
        filters.containsKey(PROJECT_ID.name()) ? SyncOptions.OF_ROWS : RowOptions.FILTERS;
    return !filters.containsKey(Provenance.PARTIAL)
        && !filters.containsKey(EventOptions.LIMIT.name())
        && RowOptions.in(filters).difference(options, known).isEmpty();
  }

  private ConfigException cannotTakeOver(String reason) {
    return new ConfigException(
        "The table '%s' %s, so one sync cannot keep it whole: name another table."
            .formatted(table, reason));
  }
}
