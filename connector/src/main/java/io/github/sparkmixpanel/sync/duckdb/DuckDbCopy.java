package io.github.sparkmixpanel.sync.duckdb;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.EventDays;
import io.github.sparkmixpanel.store.TableKind;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.rules.RowOptions;
import io.github.sparkmixpanel.sync.rules.SyncState;
import io.github.sparkmixpanel.sync.table.EditableTable;
import io.github.sparkmixpanel.sync.table.TableEditor;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.sql.SparkSession;

/** A table of a DuckDB file, as a sync sees it. Only its editor needs Spark. */
public record DuckDbCopy(Database database, String name) implements EditableTable {
  @Override
  public Optional<SyncState> remembered() {
    return new DuckDbState(database, lookUp()).find();
  }

  @Override
  public Optional<Takeover> takeOver(RowOptions given) {
    return exists()
        ? Optional.of(FetchedTable.of(database, lookUp()).takeOver(given))
        : Optional.empty();
  }

  @Override
  public NavigableMap<LocalDate, DayContent> contents(ZoneId zone) {
    NavigableMap<LocalDate, DayContent> contents = new TreeMap<>();
    if (exists()) {
      EventDays days = new EventDays(database, lookUp(), zone);
      if (!days.hasTimes()) {
        throw new ConfigException(
            "The table '%s' does not hold events: name another table.".formatted(name));
      }
      days.counts("isfinite(event_time)")
          .forEach((day, rows) -> contents.put(day, new DayContent(rows, 0)));
    }
    return contents;
  }

  @Override
  public List<String> eventNames() {
    return database.list(
        "SELECT DISTINCT event_name FROM %s WHERE event_name IS NOT NULL".formatted(lookUp().sql()),
        row -> row.getString(1));
  }

  @Override
  public TableEditor<?> editor(SparkSession spark, TableShape shape) {
    return DuckDbEditor.of(spark, this, shape);
  }

  @Override
  public EditableTable ofProfiles() {
    return new DuckDbCopy(database, Spelling.of(TableKind.PROFILES));
  }

  boolean exists() {
    return new Tables(database).exists(lookUp());
  }

  /** Looks the name up each time, since DuckDB spells a new table's schema in its own way. */
  TableName lookUp() {
    return new Tables(database).target(name);
  }
}
