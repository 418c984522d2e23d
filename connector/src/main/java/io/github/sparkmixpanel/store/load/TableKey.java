package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.store.ClientMetadata;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.TableKind;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.WriteLog;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import java.util.List;
import java.util.Optional;

/**
 * The columns that identify a row; none if every row is kept.
 *
 * @param isGuessed whether the connector chose them, and not the user
 */
record TableKey(List<String> columns, boolean isGuessed) {
  static TableKey ofNewTable(TableWrite write) {
    return named(write).orElseGet(() -> guess(write.rows().kind(), write.rows().columns()));
  }

  static TableKey of(TableName table, TableWrite write, Database database) {
    Tables tables = new Tables(database);
    return named(write)
        .or(
            () ->
                Optional.of(new TableKey(tables.primaryKey(table), false))
                    .filter(primary -> !primary.isEmpty()))
        .or(() -> remembered(table, database))
        .orElseGet(() -> guess(write.rows().kind(), tables.columns(table)));
  }

  /**
   * Returns the key that the user chose for a table which these rows are to replace, if it suits
   * their columns.
   */
  static Optional<TableKey> formerlyChosen(TableName table, TableWrite write, Database database) {
    TableKey former = of(table, write, database);
    boolean isOfSameKind =
        new ClientMetadata(database)
            .find(table)
            .filter(entry -> entry.kind() == write.rows().kind())
            .isPresent();
    // An overwrite is the way from mixpanel_data's key to event_id.
    boolean isClients = new Tables(database).holdsClientEvents(table);
    boolean suits =
        former.isEmpty()
            ? isOfSameKind
            : former.columns().stream()
                .allMatch(name -> SqlColumn.find(write.rows().columns(), name).isPresent());
    return Optional.of(former)
        .filter(key -> write.key() == null && !key.isGuessed() && suits && !isClients);
  }

  boolean isEmpty() {
    return columns.isEmpty();
  }

  boolean has(String column) {
    return columns.stream().anyMatch(column::equalsIgnoreCase);
  }

  /** Returns whether this is that key, or leaves the choice open. */
  boolean allows(List<String> other) {
    return (isGuessed && isEmpty())
        || (columns.size() == other.size() && other.stream().allMatch(this::has));
  }

  boolean isOnly(String column) {
    return columns.size() == 1 && has(column);
  }

  private static Optional<TableKey> named(TableWrite write) {
    return Optional.ofNullable(write.key()).map(columns -> new TableKey(columns, false));
  }

  /**
   * The log does not say who chose a key. A key that the connector would not have guessed must be
   * the user's.
   */
  private static Optional<TableKey> remembered(TableName table, Database database) {
    Optional<List<String>> usual =
        new ClientMetadata(database)
            .find(table)
            .flatMap(entry -> entry.kind().identity())
            .map(List::of);
    return new WriteLog(database)
        .key(table)
        .map(columns -> new TableKey(columns, usual.equals(Optional.of(columns))));
  }

  private static TableKey guess(TableKind kind, List<SqlColumn> columns) {
    return new TableKey(
        kind.identity().filter(name -> SqlColumn.find(columns, name).isPresent()).stream().toList(),
        true);
  }
}
