package io.github.sparkmixpanel.store;

import static java.util.Objects.requireNonNullElse;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.TableExistsException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How staged columns fill a table, and which columns identify a row.
 *
 * @param table its name as stored
 * @param isNew whether the table is created or replaced
 */
record Mapping(String table, boolean isNew, List<Assignment> assignments, List<String> key) {
  /**
   * DuckDB refuses the escape of half a surrogate pair, which is what remains of an emoji when
   * Mixpanel cuts a string. This keeps every other escape and drops that one.
   */
  private static final String KEEP_WHOLE_ESCAPES =
      "'(?i)(\\\\ud[89ab]..\\\\ud[c-f]..|\\\\[^u])|\\\\ud[89a-f]..', '\\1', 'g'";

  /** A column of the table, and the expression over the staged columns that fills it. */
  record Assignment(SqlColumn target, SqlType stagedType, String source) {
    String value() {
      if (target.type().equals(SqlType.JSON) && stagedType.equals(SqlType.JSON)) {
        return ("CASE WHEN json_valid(%1$s::VARCHAR) THEN %1$s::VARCHAR"
                + " ELSE regexp_replace(%1$s::VARCHAR, %2$s) END::JSON")
            .formatted(source, KEEP_WHOLE_ESCAPES);
      }
      return "CAST(%s AS %s)".formatted(source, target.type().sql());
    }
  }

  /** Checks the write against the table as it is now. Fails before any row is read. */
  static Mapping of(TableWrite write, Database database) {
    Tables tables = new Tables(database);
    Optional<String> existing = tables.find(write.table());
    if (existing.isEmpty() || write.mode() == TableWrite.Mode.REPLACE) {
      List<String> key = requireNonNullElse(write.key(), defaultKey(write, write.columns()));
      return checked(existing.orElse(write.table()), true, assign(write, write.columns()), key);
    }
    String table = existing.get();
    if (write.mode() != TableWrite.Mode.APPEND) {
      throw new TableExistsException(
          ("The table '%s' already exists in %s. Use the mode append to add to it, overwrite"
                  + " (replace) to swap it, or ignore to leave it; or choose another table.")
              .formatted(table, database));
    }
    List<SqlColumn> columns = tables.columns(table);
    List<String> primaryKey = tables.primaryKey(table);
    List<String> key =
        Optional.ofNullable(write.key())
            .or(() -> Optional.of(primaryKey).filter(names -> !names.isEmpty()))
            .or(() -> new WriteLog(database).key(table))
            .orElseGet(() -> defaultKey(write, columns));
    boolean clientEvents =
        primaryKey.equals(List.of("insert_id")) && SqlColumn.find(columns, "event_id").isEmpty();
    return checked(
        table,
        false,
        clientEvents ? assignToClientEvents(write, columns) : assign(write, columns),
        key);
  }

  List<Assignment> keyAssignments() {
    return assignments.stream()
        .filter(assignment -> key.stream().anyMatch(assignment.target().name()::equalsIgnoreCase))
        .toList();
  }

  private static List<String> defaultKey(TableWrite write, List<SqlColumn> columns) {
    return write
        .kind()
        .identity()
        .filter(name -> SqlColumn.find(columns, name).isPresent())
        .stream()
        .toList();
  }

  private static Mapping checked(
      String table, boolean isNew, List<Assignment> assignments, List<String> key) {
    List<SqlColumn> written = assignments.stream().map(Assignment::target).toList();
    for (String column : key) {
      if (SqlColumn.find(written, column).isEmpty()) {
        throw new ConfigException(
            "The key of the table '%s' is %s, but the rows have no column '%s'. Select it, or set the option 'key'."
                .formatted(table, key, column));
      }
    }
    return new Mapping(table, isNew, assignments, key);
  }

  private static List<Assignment> assign(TableWrite write, List<SqlColumn> columns) {
    return write.columns().stream().map(staged -> assign(write, staged, columns)).toList();
  }

  private static Assignment assign(TableWrite write, SqlColumn staged, List<SqlColumn> columns) {
    SqlColumn target =
        SqlColumn.find(columns, staged.name())
            .orElseThrow(
                () ->
                    new ConfigException(
                        "The table '%s' has no column '%s'. Drop it from the rows, add it with ALTER TABLE, or overwrite the table."
                            .formatted(write.table(), staged.name())));
    return new Assignment(target, staged.type(), source(write, staged));
  }

  /** An events table of mixpanel_data has no {@code event_id}, and takes no null ids. */
  private static List<Assignment> assignToClientEvents(TableWrite write, List<SqlColumn> columns) {
    Optional<SqlColumn> eventId = SqlColumn.find(write.columns(), "event_id");
    Map<String, String> fallbacks =
        Map.of(
            "distinct_id", "''", "insert_id", eventId.map(id -> source(write, id)).orElse("NULL"));
    return write.columns().stream()
        .filter(staged -> !eventId.equals(Optional.of(staged)))
        .map(staged -> assign(write, staged, columns))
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
    return "staged." + TableWrite.stagedName(write.columns().indexOf(staged));
  }
}
