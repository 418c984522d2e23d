package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.error.TableNotFoundException;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The users' tables in a database. */
public final class Tables {

  private static final String TABLES = "SELECT schema_name, table_name FROM duckdb_tables()";
  private static final String VIEWS = "SELECT schema_name, view_name FROM duckdb_views()";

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

  /** Returns whether the text names a place where the file keeps its own records. */
  public static boolean isInternal(String text) {
    return TableName.parse("", text).filter(Tables::isInternal).isPresent();
  }

  public List<Summary> list() {
    ClientMetadata metadata = new ClientMetadata(database);
    WriteLog log = new WriteLog(database);
    return ofUsers().stream()
        .map(
            table -> {
              Optional<ClientMetadata.Entry> entry = metadata.find(table);
              return new Summary(
                  textFor(table),
                  entry.map(ClientMetadata.Entry::kind).orElse(TableKind.OTHER),
                  rowCount(table),
                  entry.map(ClientMetadata.Entry::fetchedAt).or(() -> log.lastWrite(table)),
                  entry.flatMap(ClientMetadata.Entry::dates));
            })
        .toList();
  }

  /** Returns the table or view that a user's text names, and fails if there is none. */
  public TableName require(String text) {
    return find(text).orElseThrow(() -> notFound(text));
  }

  public List<SqlColumn> columns(TableName table) {
    return database.describe("SELECT * FROM " + table.sql());
  }

  /** Returns empty for a view. */
  public Optional<TableSize> size(TableName table) {
    return exists(table) ? Optional.of(TableSize.of(database, table)) : Optional.empty();
  }

  public void drop(List<String> names) {
    dropTogether(
        names.stream()
            .map(text -> find(text).filter(this::exists).orElseThrow(() -> notFound(text)))
            .toList());
  }

  /** Outside the main schema, tables that the connector never wrote are left alone. */
  public void dropAll() {
    WriteLog log = new WriteLog(database);
    dropTogether(
        ofUsers().stream()
            .filter(table -> table.isInMain() || log.lastWrite(table).isPresent())
            .toList());
  }

  /** Returns the table that a write to this text means, whether or not it exists yet. */
  public TableName target(String text) {
    TableName table =
        find(text)
            .or(() -> TableName.parse(database.catalog(), text))
            .orElseGet(() -> takenWhole(text));
    if (isInternal(table)) {
      throw new ConfigException(
          "Option 'table' is '%s', which holds the file's own records: choose another name."
              .formatted(text));
    }
    if (names(VIEWS).contains(table)) {
      throw new ConfigException(
          "Option 'table' is '%s', which is a view: name a table to write.".formatted(text));
    }
    return table;
  }

  public boolean exists(TableName table) {
    return names(TABLES).stream().anyMatch(table::isSameAs);
  }

  /** Replaces any table of that name, and returns the name as DuckDB spells its schema. */
  public TableName create(TableName table, List<SqlColumn> columns) {
    dropInTransaction(table);
    database.execute("CREATE SCHEMA IF NOT EXISTS " + table.schemaSql());
    database.execute("CREATE TABLE %s (%s)".formatted(table.sql(), SqlColumn.declare(columns)));
    return names(TABLES).stream().filter(table::isSameAs).findFirst().orElseThrow();
  }

  /** Adds the columns that the table lacks, and gives the others these types. */
  public void alter(TableName table, List<SqlColumn> wanted) {
    List<SqlColumn> present = columns(table);
    for (SqlColumn column : wanted) {
      if (!present.contains(column)) {
        String change =
            SqlColumn.find(present, column.name()).isPresent() ? "ALTER %s TYPE %s" : "ADD %s %s";
        database.execute(
            "ALTER TABLE "
                + table.sql()
                + " "
                + change.formatted(Sql.name(column.name()), column.type().sql()));
      }
    }
  }

  public long rowCount(TableName table) {
    return database.count("SELECT count(*) FROM " + table.sql());
  }

  public List<String> primaryKey(TableName table) {
    return database.list(
        "SELECT unnest(constraint_column_names) FROM duckdb_constraints()"
            + inFile()
            + " AND schema_name = ? AND table_name = ? AND constraint_type = 'PRIMARY KEY'",
        row -> row.getString(1),
        table.schema(),
        table.name());
  }

  /** Returns whether the table is laid out as mixpanel_data stores events. */
  public boolean holdsClientEvents(TableName table) {
    return primaryKey(table).equals(List.of("insert_id"))
        && SqlColumn.find(columns(table), "event_id").isEmpty();
  }

  /** Fails if one of the file's own tables has a row in a newer format than this release knows. */
  void requireVersion(TableName records, int known) {
    long version =
        exists(records) ? database.count("SELECT max(format_version) FROM " + records.sql()) : 0;
    if (version > known) {
      throw new StorageException(
          "%s has format version %s, from a newer spark-mixpanel. Upgrade the connector to write to it."
              .formatted(database, version));
    }
  }

  private static boolean isInternal(TableName table) {
    return (table.isInMain()
            && Stream.of(ClientMetadata.TABLE, WriteLog.TABLE)
                .anyMatch(own -> Sql.sameName(own, table.name())))
        || Stream.of(TableName.OWN_RECORDS, "information_schema", "pg_catalog")
            .anyMatch(schema -> Sql.sameName(schema, table.schema()));
  }

  /** A dot means a schema, unless only a table with the dot in its name exists. */
  private Optional<TableName> find(String text) {
    // Listing the views takes long, so it waits until no table has the name.
    return Stream.concat(
            TableName.parse(database.catalog(), text).stream(),
            Stream.of(TableName.inMain(database, text)))
        .flatMap(meant -> find(meant, TABLES).or(() -> find(meant, VIEWS)).stream())
        .findFirst();
  }

  private Optional<TableName> find(TableName meant, String among) {
    return names(among).stream().filter(meant::isSameAs).findFirst();
  }

  /** Text that is no SQL name is a table's name as it stands, unless it reaches for a schema. */
  private TableName takenWhole(String text) {
    List<String> parts = List.of(text.split("\\.", -1));
    List<String> schemas =
        database.list(
            "SELECT schema_name FROM duckdb_schemas()" + inFile(), row -> row.getString(1));
    if (parts.subList(0, parts.size() - 1).stream()
        .anyMatch(part -> schemas.stream().anyMatch(schema -> Sql.sameName(schema, part)))) {
      throw new ConfigException(
          "Option 'table' is '%s': give name or schema.name, with double quotes around a part that holds a dot."
              .formatted(text));
    }
    return TableName.inMain(database, text);
  }

  /** Returns the plainest text that finds the table. */
  private String textFor(TableName table) {
    return find(table.name()).equals(Optional.of(table)) ? table.name() : table.toString();
  }

  private void dropTogether(List<TableName> tables) {
    database.transaction(
        () -> {
          tables.forEach(this::dropInTransaction);
          return tables;
        });
  }

  private void dropInTransaction(TableName table) {
    database.execute("DROP TABLE IF EXISTS " + table.sql());
    new ClientMetadata(database).forget(table);
    new WriteLog(database).forget(table);
    new OriginalIds(database, table).forget();
    new SyncLog(database, table).forget();
  }

  private TableNotFoundException notFound(String text) {
    return new TableNotFoundException(
        "There is no table '%s' in %s. Its tables are %s."
            .formatted(text, database, ofUsers().stream().map(this::textFor).toList()));
  }

  private List<TableName> ofUsers() {
    return names(TABLES).stream().filter(table -> !isInternal(table)).toList();
  }

  private List<TableName> names(String select) {
    return database.list(
        select + inFile() + " ORDER BY schema_name <> 'main', 1, 2",
        row -> new TableName(database.catalog(), row.getString(1), row.getString(2)));
  }

  private String inFile() {
    return " WHERE database_name = " + Sql.text(database.catalog());
  }
}
