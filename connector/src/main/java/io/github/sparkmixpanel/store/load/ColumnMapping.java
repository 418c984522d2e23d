package io.github.sparkmixpanel.store.load;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.TableExistsException;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sql.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * How staged columns fill a table, and which columns identify a row.
 *
 * @param isNew whether the table is created or replaced whole
 */
record ColumnMapping(TableName table, boolean isNew, List<Assignment> assignments, TableKey key) {
  /** A column of the table, and the expression over the staged columns that fills it. */
  record Assignment(SqlColumn target, SqlType stagedType, String source) {
    static String each(
        List<Assignment> assignments, Function<Assignment, String> sql, String separator) {
      return assignments.stream().map(sql).collect(joining(separator));
    }

    /** Returns the column's name, quoted. */
    String name() {
      return Sql.name(target.name());
    }

    String value() {
      return target.type().equals(SqlType.JSON) && stagedType.equals(SqlType.JSON)
          ? Sql.json(source)
          : "CAST(%s AS %s)".formatted(source, target.type().sql());
    }
  }

  /** Checks the write against the table as it is now. Fails before any row is read. */
  static ColumnMapping of(TableWrite write, Database database) {
    Tables tables = new Tables(database);
    TableName table = tables.target(write.table());
    List<SqlColumn> staged = write.rows().columns();
    if (!tables.exists(table)
        || (write.mode() == TableWrite.Mode.REPLACE && write.part() == null)) {
      return new ColumnMapping(
              table, true, assign(write, staged, staged), TableKey.ofNewTable(write))
          .checked();
    }
    if (write.mode() != TableWrite.Mode.APPEND && write.mode() != TableWrite.Mode.REPLACE) {
      throw new TableExistsException(
          ("The table '%s' already exists in %s. Use the mode append to add to it, overwrite"
                  + " (replace) to swap it, or ignore to leave it; or choose another table.")
              .formatted(table, database));
    }
    List<SqlColumn> columns = tables.columns(table);
    return new ColumnMapping(
            table,
            false,
            tables.holdsClientEvents(table)
                ? assignToClientEvents(write, columns)
                : assign(write, staged, columns),
            TableKey.of(table, write, database))
        .checked();
  }

  /** Returns the columns that are written, with the types that the table must give them. */
  List<SqlColumn> targets() {
    return assignments.stream().map(Assignment::target).toList();
  }

  ColumnMapping withKey(TableKey other) {
    return new ColumnMapping(table, isNew, assignments, other);
  }

  Optional<Assignment> find(String column) {
    return assignments.stream().filter(a -> a.target().name().equalsIgnoreCase(column)).findFirst();
  }

  List<Assignment> keyAssignments() {
    return assignments.stream().filter(a -> key.has(a.target().name())).toList();
  }

  List<Assignment> otherAssignments() {
    return assignments.stream().filter(a -> !key.has(a.target().name())).toList();
  }

  private ColumnMapping checked() {
    for (String column : key.columns()) {
      if (find(column).isEmpty()) {
        throw new ConfigException(
            "The key of the table '%s' is %s, but the rows have no column '%s'. Select it, or set the option 'key'."
                .formatted(table, key.columns(), column));
      }
    }
    return this;
  }

  private static List<Assignment> assign(
      TableWrite write, List<SqlColumn> staged, List<SqlColumn> columns) {
    return staged.stream()
        .map(each -> new Assignment(target(write, each, columns), each.type(), source(write, each)))
        .toList();
  }

  private static SqlColumn target(TableWrite write, SqlColumn staged, List<SqlColumn> columns) {
    Optional<SqlColumn> stored = SqlColumn.find(columns, staged.name());
    if (write.mergesSchema()) {
      return stored.map(column -> column.withFieldsOf(staged)).orElse(staged);
    }
    return stored.orElseThrow(
        () ->
            new ConfigException(
                "The table '%s' has no column '%s'. Set merge_schema = true to add it, or drop it from the rows."
                    .formatted(write.table(), staged.name())));
  }

  /** An events table of mixpanel_data has no {@code event_id}, and takes no null ids. */
  private static List<Assignment> assignToClientEvents(TableWrite write, List<SqlColumn> columns) {
    Optional<SqlColumn> eventId = SqlColumn.find(write.rows().columns(), "event_id");
    Map<String, String> fallbacks =
        Map.of(
            "distinct_id", "''", "insert_id", eventId.map(id -> source(write, id)).orElse("NULL"));
    List<SqlColumn> kept =
        write.rows().columns().stream().filter(each -> !eventId.equals(Optional.of(each))).toList();
    return assign(write, kept, columns).stream()
        .map(
            plain ->
                fallbacks.containsKey(plain.target().name())
                    ? new Assignment(
                        plain.target(),
                        plain.stagedType(),
                        "coalesce(nullif(%s, ''), %s)"
                            .formatted(plain.source(), fallbacks.get(plain.target().name())))
                    : plain)
        .toList();
  }

  private static String source(TableWrite write, SqlColumn staged) {
    return StagedRows.column(write.rows().columns().indexOf(staged));
  }
}
