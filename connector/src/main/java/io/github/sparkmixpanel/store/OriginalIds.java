package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.store.sql.Sql;
import java.util.Optional;

/**
 * The original ids of a table's merged events, kept aside when its own columns cannot give them.
 * See docs/reference/formats.md.
 */
public record OriginalIds(Database database, TableName table) {

  /** Returns a query for {@code event_id} and {@code original_event_id}, if any were kept. */
  public Optional<String> query() {
    return exists()
        ? Optional.of(
            "SELECT event_id, original_event_id FROM %s WHERE table_name = %s"
                .formatted(records().sql(), Sql.text(table.recorded())))
        : Optional.empty();
  }

  /** Keeps the pairs that a query of those two columns gives. */
  public void remember(String pairs) {
    if (database.count("SELECT count(*) FROM (" + pairs + ")") == 0) {
      return;
    }
    database.execute("CREATE SCHEMA IF NOT EXISTS " + records().schemaSql());
    database.execute(
        "CREATE TABLE IF NOT EXISTS %s (table_name VARCHAR NOT NULL, event_id VARCHAR NOT NULL, original_event_id VARCHAR NOT NULL)"
            .formatted(records().sql()));
    database.execute(
        "INSERT INTO %s SELECT %s, * FROM (%s EXCEPT %s)"
            .formatted(records().sql(), Sql.text(table.recorded()), pairs, query().orElseThrow()));
  }

  void forget() {
    if (exists()) {
      database.execute(
          "DELETE FROM " + records().sql() + " WHERE table_name = ?", table.recorded());
    }
  }

  private boolean exists() {
    return new Tables(database).exists(records());
  }

  private TableName records() {
    return TableName.ofOwnRecords(database, "original_event_ids");
  }
}
