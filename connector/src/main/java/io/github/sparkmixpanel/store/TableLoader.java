package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.option.DuckDbOptions;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** Moves staged Parquet files into a table, all or nothing. */
public final class TableLoader {
  private final Database database;
  private final TableWrite write;
  private final Tables tables;
  private final WriteLog log;

  public TableLoader(Database database, TableWrite write) {
    this.database = database;
    this.write = write;
    this.tables = new Tables(database);
    this.log = new WriteLog(database);
  }

  /**
   * Finds every fault that does not depend on the rows, so that none costs a download. Returns
   * false if there is nothing to do.
   */
  public boolean prepare() {
    if (Tables.isInternal(write.table())) {
      throw new ConfigException(
          "Option 'table' is '"
              + write.table()
              + "', which holds the file's own records: choose another name.");
    }
    log.requireKnownVersion();
    if (write.mode() == TableWrite.Mode.IGNORE && tables.find(write.table()).isPresent()) {
      return false;
    }
    Mapping mapping = Mapping.of(write, database);
    if (write.onConflict() == DuckDbOptions.OnConflict.REPLACE && mapping.key().isEmpty()) {
      throw new ConfigException(
          "Option 'on_conflict' is 'replace', but the table '%s' has no key: set the option 'key'."
              .formatted(write.table()));
    }
    return true;
  }

  /** Returns whether the table has this batch of a stream already. */
  public boolean has(Provenance.StreamBatch batch) {
    return tables.find(write.table()).filter(table -> log.has(table, batch)).isPresent();
  }

  public LoadResult load(List<Path> files, Provenance provenance) {
    return database.transaction(
        () -> {
          Mapping mapping = Mapping.of(write, database);
          String table = mapping.table();

          if (mapping.isNew()) {
            tables.dropInTransaction(table);
            database.execute(
                "CREATE TABLE %s (%s)"
                    .formatted(Sql.name(table), SqlColumn.declare(write.columns())));
          }
          LoadResult result =
              files.isEmpty()
                  ? LoadResult.NOTHING
                  : new Merge(database, write, mapping, files).run();
          log.record(table, mapping.key(), provenance);
          new ClientMetadata(database)
              .record(table, write.kind(), dates(table, provenance), tables.rowCount(table));
          return result;
        });
  }

  private Optional<DateRange> dates(String table, Provenance provenance) {
    return provenance.ranges().stream().reduce(DateRange::span).or(() -> datesOfEvents(table));
  }

  private Optional<DateRange> datesOfEvents(String table) {
    boolean hasTimes =
        SqlColumn.find(tables.columns(table), "event_time")
            .filter(column -> column.type().sql().equals("TIMESTAMP"))
            .isPresent();
    if (write.kind() != TableKind.EVENTS || !hasTimes) {
      return Optional.empty();
    }
    return database
        .list(
            "SELECT min(event_time)::DATE, max(event_time)::DATE FROM %s HAVING count(event_time) > 0"
                .formatted(Sql.name(table)),
            row ->
                new DateRange(row.getObject(1, LocalDate.class), row.getObject(2, LocalDate.class)))
        .stream()
        .findFirst();
  }
}
