package io.github.sparkmixpanel.store;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.store.SyncState.SyncedDay;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keeps a table's {@link SyncState} in the file. See docs/reference/formats.md. */
public record SyncLog(Database database, TableName table) {
  private static final TableName SYNCS = TableName.ofOwnRecords("syncs");
  private static final TableName DAYS = TableName.ofOwnRecords("synced_days");
  private static final int FORMAT_VERSION = 1;

  public Optional<SyncState> find() {
    if (!exists()) {
      return Optional.empty();
    }
    new Tables(database).requireVersion(SYNCS, FORMAT_VERSION);
    Map<LocalDate, SyncedDay> days = days();
    return database
        .list(
            "SELECT project_id, from_date, lookback_days, options::VARCHAR FROM %s WHERE table_name = ?"
                .formatted(SYNCS.sql()),
            row ->
                new SyncState(
                    row.getObject(1, Long.class),
                    row.getObject(2, LocalDate.class),
                    row.getInt(3),
                    Json.texts(row.getString(4)),
                    days),
            table.recorded())
        .stream()
        .findFirst();
  }

  /** Replaces all that is known of the table. Call this, and {@link #record}, in a transaction. */
  public void save(SyncState state) {
    forget();
    database.execute("CREATE SCHEMA IF NOT EXISTS " + SYNCS.schemaSql());
    database.execute(
        """
        CREATE TABLE IF NOT EXISTS %s (
          format_version INTEGER NOT NULL, table_name VARCHAR NOT NULL, project_id BIGINT,
          from_date DATE NOT NULL, lookback_days INTEGER NOT NULL, options JSON NOT NULL)"""
            .formatted(SYNCS.sql()));
    database.execute(
        """
        CREATE TABLE IF NOT EXISTS %s (
          table_name VARCHAR NOT NULL, day DATE NOT NULL, fetched_at TIMESTAMP NOT NULL,
          row_count BIGINT NOT NULL)"""
            .formatted(DAYS.sql()));
    database.execute(
        "INSERT INTO %s VALUES (?, ?, ?, ?::DATE, ?, ?)".formatted(SYNCS.sql()),
        FORMAT_VERSION,
        table.recorded(),
        state.projectId(),
        state.firstDay().toString(),
        state.lookbackDays(),
        Json.object(state.rowOptions()).toString());
    record(state.days());
  }

  public void record(Map<LocalDate, SyncedDay> days) {
    if (days.isEmpty()) {
      return;
    }
    String values =
        days.entrySet().stream()
            .map(
                day ->
                    "(DATE '%s', epoch_ms(%s), %s)"
                        .formatted(
                            day.getKey(),
                            day.getValue().fetchedAt().toEpochMilli(),
                            day.getValue().rows()))
            .collect(joining(", ", "(VALUES ", ") AS synced(day, fetched_at, row_count)"));
    database.execute(
        "DELETE FROM %s WHERE table_name = ? AND day IN (SELECT day FROM %s)"
            .formatted(DAYS.sql(), values),
        table.recorded());
    database.execute(
        "INSERT INTO %s SELECT ?, * FROM %s".formatted(DAYS.sql(), values), table.recorded());
  }

  void forget() {
    if (exists()) {
      new Tables(database).requireVersion(SYNCS, FORMAT_VERSION);
      for (TableName records : List.of(SYNCS, DAYS)) {
        database.execute(
            "DELETE FROM " + records.sql() + " WHERE table_name = ?", table.recorded());
      }
    }
  }

  private Map<LocalDate, SyncedDay> days() {
    return database
        .list(
            "SELECT day, epoch_ms(fetched_at), row_count FROM %s WHERE table_name = ?"
                .formatted(DAYS.sql()),
            row ->
                Map.entry(
                    row.getObject(1, LocalDate.class),
                    new SyncedDay(Instant.ofEpochMilli(row.getLong(2)), row.getLong(3))),
            table.recorded())
        .stream()
        .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  private boolean exists() {
    return new Tables(database).exists(SYNCS);
  }
}
