package io.github.sparkmixpanel.store;

import java.util.List;

/** The tables in which the file keeps the state of its syncs. See docs/reference/formats.md. */
public record SyncLog(Database database, TableName table) {

  public static final int FORMAT_VERSION = 2;

  /** Returns whether there are any such records, and fails if a newer release wrote them. */
  public boolean exists() {
    Tables tables = new Tables(database);
    tables.requireVersion(syncs(), FORMAT_VERSION);
    return tables.exists(syncs());
  }

  /** Creates the tables, or gives those of version 1 the column that they lack. */
  public void create() {
    database.execute("CREATE SCHEMA IF NOT EXISTS " + syncs().schemaSql());
    database.execute(
        """
        CREATE TABLE IF NOT EXISTS %s (
          format_version INTEGER NOT NULL, table_name VARCHAR NOT NULL, project_id BIGINT,
          from_date DATE NOT NULL, lookback_days INTEGER NOT NULL, options JSON NOT NULL)"""
            .formatted(syncs().sql()));
    database.execute(
        """
        CREATE TABLE IF NOT EXISTS %s (
          table_name VARCHAR NOT NULL, day DATE NOT NULL, fetched_at TIMESTAMP NOT NULL,
          row_count BIGINT NOT NULL, status VARCHAR)"""
            .formatted(days().sql()));
    database.execute("ALTER TABLE %s ADD IF NOT EXISTS status VARCHAR".formatted(days().sql()));
  }

  /** Returns the value of {@code table_name} in the table's rows. */
  public String key() {
    return table.recorded();
  }

  public void forget() {
    if (exists()) {
      for (TableName records : List.of(syncs(), days())) {
        database.execute("DELETE FROM " + records.sql() + " WHERE table_name = ?", key());
      }
    }
  }

  public TableName syncs() {
    return TableName.ofOwnRecords(database, "syncs");
  }

  public TableName days() {
    return TableName.ofOwnRecords(database, "synced_days");
  }
}
