package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.option.OptionTypes;
import io.github.sparkmixpanel.option.Spelling;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@code _metadata} table, in the layout from which mixpanel_data lists a file's tables. */
public final class ClientMetadata {
  static final String TABLE = "_metadata";

  /** A table as its latest write left it. */
  public record Entry(TableKind kind, Instant fetchedAt, Optional<DateRange> dates, long rows) {}

  private final Database database;

  public ClientMetadata(Database database) {
    this.database = database;
  }

  public Optional<Entry> find(TableName table) {
    if (!exists()) {
      return Optional.empty();
    }
    return database
        .list(
            "SELECT type, epoch_ms(fetched_at), from_date, to_date, row_count FROM _metadata WHERE table_name = ?",
            ClientMetadata::entry,
            table.recorded())
        .stream()
        .findFirst();
  }

  /** Renews a table's row and widens its dates. That client knows only events and profiles. */
  public void record(TableName table, TableKind kind, Optional<DateRange> dates, long rows) {
    Optional<Entry> before = find(table);
    TableKind stored = before.map(Entry::kind).orElse(kind);
    if (stored == TableKind.OTHER) {
      return;
    }
    Optional<DateRange> span =
        Stream.concat(before.flatMap(Entry::dates).stream(), dates.stream())
            .reduce(DateRange::span);
    database.execute(
        """
        CREATE TABLE IF NOT EXISTS _metadata (
          table_name VARCHAR PRIMARY KEY, type VARCHAR NOT NULL, fetched_at TIMESTAMP NOT NULL,
          from_date DATE, to_date DATE, row_count INTEGER NOT NULL)
        """);
    database.execute(
        "INSERT OR REPLACE INTO _metadata VALUES (?, ?, epoch_ms(?::BIGINT), ?::DATE, ?::DATE, ?)",
        table.recorded(),
        Spelling.of(stored),
        System.currentTimeMillis(),
        span.map(range -> range.first().toString()).orElse(null),
        span.map(range -> range.last().toString()).orElse(null),
        Math.min(rows, Integer.MAX_VALUE));
  }

  void forget(TableName table) {
    if (exists()) {
      database.execute("DELETE FROM _metadata WHERE table_name = ?", table.recorded());
    }
  }

  private boolean exists() {
    return new Tables(database).exists(TableName.inMain(database, TABLE));
  }

  private static Entry entry(ResultSet row) throws SQLException {
    return new Entry(
        OptionTypes.choice(TableKind.class)
            .parser()
            .apply(row.getString(1))
            .orElse(TableKind.OTHER),
        Instant.ofEpochMilli(row.getLong(2)),
        WriteLog.datesAt(3, row),
        row.getLong(5));
  }
}
