package io.github.sparkmixpanel.cli.runtime;

import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.TableInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.compute.source.TableLimits;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.store.EventDays;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.WriteLog;
import io.github.sparkmixpanel.store.compute.DuckDbReport;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.duckdb.DuckDbCopy;
import io.github.sparkmixpanel.sync.rules.RowOptions;
import io.github.sparkmixpanel.sync.rules.SyncState;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Asks the file of a Workspace, which must have it open, what its public methods do not tell. */
public final class OpenTables {
  private OpenTables() {}

  public static String sqlName(Workspace workspace, String table) {
    try (Database database = share(workspace)) {
      return new Tables(database).require(table).sql();
    }
  }

  /**
   * Returns the days between a table's first and last that were never fetched, or lost their rows.
   */
  public static List<DateRange> gaps(Workspace workspace, TableInfo table) {
    try (Database database = share(workspace)) {
      DuckDbCopy copy = new DuckDbCopy(database, table.name());
      return gaps(copy, table, copy.remembered());
    }
  }

  /** Returns what a table remembers of its syncs. */
  public static Optional<SyncState> syncState(Workspace workspace, TableInfo table) {
    try (Database database = share(workspace)) {
      return new DuckDbCopy(database, table.name()).remembered();
    }
  }

  public static Optional<String> unmatchedAmong(
      Workspace workspace, String table, List<String> eventNames) {
    try (Database database = share(workspace)) {
      return new DuckDbCopy(database, table).unmatchedAmong(eventNames);
    }
  }

  public static TableLimits limits(Workspace workspace, TableInfo table) {
    try (Database database = share(workspace)) {
      DuckDbCopy copy = new DuckDbCopy(database, table.name());
      Optional<SyncState> synced = copy.remembered();
      List<Map<String, String>> fetches =
          synced.isPresent()
              ? List.of()
              : Lists.map(
                  new WriteLog(database).writes(new Tables(database).require(table.name())),
                  WriteLog.Write::filters);
      List<RowOptions> options =
          synced
              .map(state -> List.of(state.settings().rowOptions()))
              .orElseGet(() -> Lists.map(fetches, RowOptions::in));
      return new TableLimits(
          table.name(),
          datesOf(table),
          gaps(copy, table, synced),
          options.stream().map(RowOptions::zone).findFirst().orElse(ZoneOffset.UTC),
          synced.flatMap(SyncState::lastRead).or(table::fetchedAt),
          fetches.stream().anyMatch(filters -> filters.containsKey(EventOptions.LIMIT.name()))
              || options.stream().anyMatch(RowOptions::hasFilter));
    }
  }

  /** Computes a report whose options name tables of the file. */
  public static SqlResult compute(
      Workspace workspace, CompiledReport report, Consumer<String> warn) {
    try (Database database = share(workspace)) {
      ResultTable table = new DuckDbReport(database, report).compute(warn);
      return new SqlResult(Lists.map(table.columns(), ResultColumn::name), table.rows());
    }
  }

  private static List<DateRange> gaps(
      DuckDbCopy copy, TableInfo table, Optional<SyncState> synced) {
    Optional<DateRange> dates = datesOf(table);
    if (dates.isEmpty()) {
      return List.of();
    }
    Database database = copy.database();
    List<DateRange> unlogged =
        new EventDays(database, new Tables(database).require(table.name()), ZoneOffset.UTC)
            .gapsIn(dates.get());
    Stream<LocalDate> lost =
        synced.stream()
            .flatMap(state -> state.gaps(copy.contents(state.settings().zone()).keySet()).stream());
    return DateRange.runsOf(
        Stream.concat(unlogged.stream().flatMap(DateRange::stream), lost)
            .distinct()
            .sorted()
            .toList());
  }

  private static Optional<DateRange> datesOf(TableInfo table) {
    return table
        .fromDate()
        .flatMap(first -> table.toDate().map(last -> new DateRange(first, last)));
  }

  private static Database share(Workspace workspace) {
    return Databases.read(workspace.path().orElseThrow(), Duration.ZERO);
  }
}
