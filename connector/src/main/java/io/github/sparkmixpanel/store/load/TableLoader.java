package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.store.ClientMetadata;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.EventDays;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.TableKind;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.WriteLog;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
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
    TableName table = tables.target(write.table());
    log.requireKnownVersion();
    if (write.mode() == TableWrite.Mode.IGNORE && tables.exists(table)) {
      return false;
    }
    ColumnMapping mapping = ColumnMapping.of(write, database);
    if (write.replacesConflicts() && mapping.key().isEmpty()) {
      throw new ConfigException(
          "Option 'on_conflict' is 'replace', but the table '%s' has no key: set the option 'key'."
              .formatted(write.table()));
    }
    overwriteOf(mapping).ifPresent(PartialOverwrite::check);
    return true;
  }

  /** Returns whether the table has this batch of a stream already. */
  public boolean has(Provenance.StreamBatch batch) {
    TableName table = tables.target(write.table());
    return tables.exists(table) && log.has(table, batch);
  }

  public LoadResult load(List<Path> files, Provenance provenance) {
    StagedRows staged = new StagedRows(write.rows(), files);
    return database.transaction(
        () -> {
          ColumnMapping planned = ColumnMapping.of(write, database);
          return planned.isNew() && tables.exists(planned.table())
              ? swap(planned, staged, provenance)
              : store(planned, staged, provenance);
        });
  }

  /** Replaces a table. Its key and its indexes stay, unless the new rows would break them. */
  private LoadResult swap(ColumnMapping planned, StagedRows staged, Provenance provenance) {
    TableIndexes indexes = new TableIndexes(database, planned.table());
    Optional<ColumnMapping> former =
        TableKey.formerlyChosen(planned.table(), write, database).map(planned::withKey);
    Optional<ColumnMapping> broken =
        former.filter(keyed -> !staged.isEmpty() && repeatsKey(keyed, staged));
    ColumnMapping mapping = broken.isPresent() ? planned : former.orElse(planned);
    // The indexes warn of a primary key.
    List<String> warnings =
        broken
            .filter(any -> tables.primaryKey(planned.table()).isEmpty())
            .map(
                keyed ->
                    "the overwrite has dropped the key %s, because the new rows repeat a value of it."
                        .formatted(keyed.key().columns()))
            .stream()
            .toList();
    return store(mapping, staged, provenance)
        .warningOf(warnings)
        .warningOf(indexes.restore(mapping.key()));
  }

  private boolean repeatsKey(ColumnMapping mapping, StagedRows staged) {
    KeyMatch match = KeyMatch.of(staged, mapping);
    return !mapping.key().isEmpty()
        && database.count(
                "SELECT count(*) FROM (SELECT 1 FROM %s WHERE %s GROUP BY %s HAVING count(*) > 1)"
                    .formatted(match.from(), match.hasKey(), match.keyValues()))
            > 0;
  }

  private LoadResult store(ColumnMapping planned, StagedRows staged, Provenance provenance) {
    ColumnMapping mapping = shapeTable(planned);
    TableName table = mapping.table();
    long deleted = overwriteOf(mapping).map(part -> part.clearFor(staged)).orElse(0L);
    LoadResult result =
        staged.isEmpty()
            ? LoadResult.NOTHING
            : new RowMerge(database, write, mapping, staged).run();
    log.record(table, mapping.key().columns(), provenance.afterDeleting(deleted));
    new ClientMetadata(database)
        .record(table, write.rows().kind(), dates(table, provenance), tables.rowCount(table));
    return result.afterDeleting(deleted);
  }

  /** Creates the table, or gives it the columns that the write adds. */
  private ColumnMapping shapeTable(ColumnMapping mapping) {
    if (mapping.isNew()) {
      TableName created = tables.create(mapping.table(), mapping.targets());
      return new ColumnMapping(created, true, mapping.assignments(), mapping.key());
    }
    tables.alter(mapping.table(), mapping.targets());
    return mapping;
  }

  private Optional<PartialOverwrite> overwriteOf(ColumnMapping mapping) {
    return Optional.ofNullable(write.part())
        .map(part -> new PartialOverwrite(database, mapping, part));
  }

  private Optional<DateRange> dates(TableName table, Provenance provenance) {
    return provenance.ranges().stream().reduce(DateRange::span).or(() -> datesOfEvents(table));
  }

  private Optional<DateRange> datesOfEvents(TableName table) {
    if (write.rows().kind() != TableKind.EVENTS
        || !new EventDays(database, table, ZoneOffset.UTC).hasTimes()) {
      return Optional.empty();
    }
    return database
        .list(
            "SELECT min(event_time)::DATE, max(event_time)::DATE FROM %s HAVING count(event_time) > 0"
                .formatted(table.sql()),
            row ->
                new DateRange(row.getObject(1, LocalDate.class), row.getObject(2, LocalDate.class)))
        .stream()
        .findFirst();
  }
}
