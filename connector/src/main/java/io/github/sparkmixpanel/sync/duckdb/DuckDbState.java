package io.github.sparkmixpanel.sync.duckdb;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.SyncLog;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import io.github.sparkmixpanel.sync.rules.RowOptions;
import io.github.sparkmixpanel.sync.rules.SyncSettings;
import io.github.sparkmixpanel.sync.rules.SyncState;
import io.github.sparkmixpanel.sync.rules.SyncedDay;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Keeps a table's {@link SyncState} in its file. */
record DuckDbState(Database database, TableName table) {
  Optional<SyncState> find() {
    SyncLog log = new SyncLog(database, table);
    if (!log.exists()) {
      return Optional.empty();
    }
    return database
        .list(
            "SELECT project_id, from_date, lookback_days, options::VARCHAR, format_version FROM %s WHERE table_name = ?"
                .formatted(log.syncs().sql()),
            row ->
                new SyncState(
                    new SyncSettings(
                        row.getObject(1, Long.class),
                        row.getObject(2, LocalDate.class),
                        row.getInt(3),
                        new RowOptions(Json.texts(row.getString(4)))),
                    days(log, row.getInt(5))),
            log.key())
        .stream()
        .findFirst();
  }

  /** Call this in a transaction. */
  void save(SyncState state) {
    SyncLog log = new SyncLog(database, table);
    SyncSettings settings = state.settings();
    log.create();
    log.forget();
    database.execute(
        "INSERT INTO %s VALUES (?, ?, ?, ?::DATE, ?, ?)".formatted(log.syncs().sql()),
        SyncLog.FORMAT_VERSION,
        log.key(),
        settings.projectId(),
        settings.firstDay().toString(),
        settings.lookbackDays(),
        Json.object(settings.rowOptions().texts()).toString());
    if (!state.days().isEmpty()) {
      String values =
          state.days().entrySet().stream()
              .map(day -> valuesOf(day.getKey(), day.getValue()))
              .collect(joining(", "));
      database.execute(
          "INSERT INTO %s SELECT ?, * FROM (VALUES %s)".formatted(log.days().sql(), values),
          log.key());
    }
  }

  private NavigableMap<LocalDate, SyncedDay> days(SyncLog log, int version) {
    NavigableMap<LocalDate, SyncedDay> days = new TreeMap<>();
    database
        .list(
            "SELECT day, %s, epoch_ms(fetched_at), row_count FROM %s WHERE table_name = ?"
                .formatted(version == 1 ? "'read'" : "status", log.days().sql()),
            row ->
                Map.entry(
                    row.getObject(1, LocalDate.class),
                    new SyncedDay(
                        DayStatus.valueOf(row.getString(2).toUpperCase(Locale.ROOT)),
                        Instant.ofEpochMilli(row.getLong(3)),
                        new DayContent(row.getLong(4), 0))),
            log.key())
        .forEach(day -> days.put(day.getKey(), day.getValue()));
    return days;
  }

  private static String valuesOf(LocalDate day, SyncedDay synced) {
    return "(DATE '%s', epoch_ms(%s), %s, '%s')"
        .formatted(
            day,
            synced.checkedAt().toEpochMilli(),
            synced.content().rows(),
            Spelling.of(synced.status()));
  }
}
