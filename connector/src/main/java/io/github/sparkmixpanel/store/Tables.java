package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.error.TableNotFoundException;
import io.github.sparkmixpanel.export.DateRange;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The users' tables in a database. */
public final class Tables {
  private static final String IN_FILE =
      "database_name = current_database() AND schema_name = 'main'";

  /** A table, and what is recorded about it. */
  public record Summary(
      String name,
      TableKind kind,
      long rows,
      Optional<Instant> fetchedAt,
      Optional<DateRange> dates) {}

  private final Database database;

  public Tables(Database database) {
    this.database = database;
  }

  public static boolean isInternal(String table) {
    return table.equalsIgnoreCase(ClientMetadata.TABLE) || table.equalsIgnoreCase(WriteLog.TABLE);
  }

  public List<String> names() {
    return database
        .list(
            "SELECT table_name FROM duckdb_tables() WHERE " + IN_FILE + " ORDER BY 1",
            row -> row.getString(1))
        .stream()
        .filter(table -> !isInternal(table))
        .toList();
  }

  public List<Summary> list() {
    ClientMetadata metadata = new ClientMetadata(database);
    WriteLog log = new WriteLog(database);
    return names().stream()
        .map(
            table -> {
              Optional<ClientMetadata.Entry> entry = metadata.find(table);
              return new Summary(
                  table,
                  entry.map(ClientMetadata.Entry::kind).orElse(TableKind.OTHER),
                  rowCount(table),
                  entry.map(ClientMetadata.Entry::fetchedAt).or(() -> log.lastWrite(table)),
                  entry.flatMap(ClientMetadata.Entry::dates));
            })
        .toList();
  }

  /** Returns the table's name as stored, since case is ignored. */
  public Optional<String> find(String table) {
    return firstName("SELECT table_name FROM duckdb_tables()", "table_name", table);
  }

  /** Returns the columns of a table or a view. */
  public List<SqlColumn> columns(String table) {
    if (firstName("SELECT view_name FROM duckdb_views()", "view_name", table).isEmpty()) {
      require(table);
    }
    return database.describe("SELECT * FROM " + Sql.name(table));
  }

  public void drop(List<String> tables) {
    database.transaction(
        () -> {
          tables.stream().map(this::require).forEach(this::dropInTransaction);
          return tables;
        });
  }

  void dropInTransaction(String table) {
    database.execute("DROP TABLE IF EXISTS " + Sql.name(table));
    new ClientMetadata(database).forget(table);
    new WriteLog(database).forget(table);
  }

  long rowCount(String table) {
    return database.count("SELECT count(*) FROM " + Sql.name(table));
  }

  List<String> primaryKey(String table) {
    return database.list(
        "SELECT unnest(constraint_column_names) FROM duckdb_constraints() WHERE "
            + IN_FILE
            + " AND table_name = ? AND constraint_type = 'PRIMARY KEY'",
        row -> row.getString(1),
        table);
  }

  private String require(String table) {
    return find(table)
        .orElseThrow(
            () ->
                new TableNotFoundException(
                    "There is no table '%s' in %s. Its tables are %s."
                        .formatted(table, database, names())));
  }

  /** DuckDB folds the case of ASCII letters only. */
  private Optional<String> firstName(String select, String column, String name) {
    Pattern same = Pattern.compile(name, Pattern.LITERAL | Pattern.CASE_INSENSITIVE);
    return database
        .list(select + " WHERE " + IN_FILE + " ORDER BY " + column, row -> row.getString(1))
        .stream()
        .filter(same.asMatchPredicate())
        .findFirst();
  }
}
