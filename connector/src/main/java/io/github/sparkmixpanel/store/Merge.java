package io.github.sparkmixpanel.store;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.option.DuckDbOptions;
import io.github.sparkmixpanel.store.Mapping.Assignment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The SQL that adds staged rows to a table. Repeats are found on the key columns alone, so the wide
 * rows stream through once, and the table needs no index. A key with a null in it matches nothing.
 */
final class Merge {
  private static final String PLACE = "staged.file_index, staged.file_row_number";

  private final Database database;
  private final TableWrite write;
  private final Mapping mapping;
  private final String table;
  private final String staged;

  Merge(Database database, TableWrite write, Mapping mapping, List<Path> files) {
    this.database = database;
    this.write = write;
    this.mapping = mapping;
    this.table = Sql.name(mapping.table());
    this.staged =
        files.stream()
            .map(file -> Sql.text(file.toString().replaceAll("[*?\\[]", "[$0]")))
            .collect(joining(", ", "read_parquet([", "], hive_partitioning = false) AS staged"));
  }

  LoadResult run() {
    mapping.assignments().forEach(this::requireLosslessCast);
    if (mapping.key().isEmpty()) {
      return new LoadResult(insert("true"), 0, 0, 0);
    }
    boolean replacing = write.onConflict() == DuckDbOptions.OnConflict.REPLACE;
    long repeats = setAsideRepeats(replacing);
    if (repeats > 0 && write.mayFanOut() && write.key() == null) {
      requireRepeatsToBeCopies();
    }
    long replaced = replacing ? update() : 0;
    long present =
        database.execute(
            "INSERT INTO set_aside SELECT %s FROM %s WHERE %s AND EXISTS (FROM %s AS stored WHERE %s)"
                .formatted(PLACE, staged, notSetAside(), table, sameKey()));
    long added = insert(repeats + present == 0 ? "true" : notSetAside());
    database.execute("DROP TABLE set_aside");
    long skipped = repeats + (replacing ? 0 : present);
    return new LoadResult(added, replaced, skipped, skipped == 0 ? 0 : lookalikes());
  }

  /** mixpanel_data keys events by {@code insert_id} alone, which different events can share. */
  private long lookalikes() {
    Optional<Assignment> name =
        mapping.assignments().stream()
            .filter(a -> a.target().name().equals("event_name"))
            .findFirst();
    if (name.isEmpty() || !mapping.key().equals(List.of("insert_id"))) {
      return 0;
    }
    return database.count(
        "SELECT count(*) FROM %s JOIN %s AS stored ON %s WHERE stored.event_name <> %s"
            .formatted(staged, table, sameKey(), name.get().value()));
  }

  /** Of rows that share a key, the first stays; when replacing, the last. */
  private long setAsideRepeats(boolean keepLast) {
    database.execute("CREATE TEMP TABLE set_aside (file UBIGINT, line BIGINT)");
    return database.execute(
        "INSERT INTO set_aside SELECT %s FROM %s WHERE %s QUALIFY row_number() OVER (PARTITION BY %s ORDER BY %s) > 1"
            .formatted(
                PLACE, staged, hasKey(), keyValues(), keepLast ? "(" + PLACE + ") DESC" : PLACE));
  }

  private long insert(String condition) {
    List<Assignment> all = mapping.assignments();
    database.execute("SET preserve_insertion_order = " + write.keepsOrder());
    long added =
        database.execute(
            "INSERT INTO %s (%s) SELECT %s FROM %s WHERE %s"
                .formatted(
                    table,
                    Sql.names(all.stream().map(assignment -> assignment.target().name()).toList()),
                    each(all, Assignment::value, ", "),
                    staged,
                    condition));
    database.execute("RESET preserve_insertion_order");
    return added;
  }

  private long update() {
    List<Assignment> others = new ArrayList<>(mapping.assignments());
    others.removeAll(mapping.keyAssignments());
    if (others.isEmpty()) {
      return 0;
    }
    return database.execute(
        "UPDATE %s AS stored SET %s FROM %s WHERE %s AND %s"
            .formatted(
                table,
                each(others, a -> Sql.name(a.target().name()) + " = " + a.value(), ", "),
                staged,
                sameKey(),
                notSetAside()));
  }

  /** DuckDB would round 3.5 into a BIGINT column without a word. */
  private void requireLosslessCast(Assignment assignment) {
    SqlType from = assignment.stagedType();
    SqlType to = assignment.target().type();
    if (from.equals(to) || from.equals(SqlType.JSON)) {
      return;
    }
    List<String> misfits =
        database.list(
            "SELECT %1$s::VARCHAR FROM %2$s WHERE TRY_CAST(TRY_CAST(%1$s AS %3$s) AS %4$s) IS DISTINCT FROM %1$s LIMIT 1"
                .formatted(assignment.source(), staged, to.sql(), from.sql()),
            row -> row.getString(1));
    if (!misfits.isEmpty()) {
      throw new DataException(
          "The value %.80s does not fit the column '%s' (%s) of the table '%s'. Cast it, or overwrite the table."
              .formatted(misfits.get(0), assignment.target().name(), to.sql(), mapping.table()));
    }
  }

  /** After a join or an explode, rows that share the default key can be different rows. */
  private void requireRepeatsToBeCopies() {
    long keys =
        database.count(
            "SELECT count(*) FROM (SELECT 1 FROM %s WHERE %s GROUP BY %s HAVING count(DISTINCT hash(%s)) > 1)"
                .formatted(
                    staged,
                    hasKey(),
                    keyValues(),
                    each(mapping.assignments(), Assignment::source, ", ")));
    if (keys > 0) {
      throw new DataException(
          ("Different rows share a value of %s after a join or an explode, so that key would drop"
                  + " some. Set the option 'key' to the columns that identify a row, or to none.")
              .formatted(mapping.key()));
    }
  }

  private String hasKey() {
    return each(mapping.keyAssignments(), a -> a.source() + " IS NOT NULL", " AND ");
  }

  private String keyValues() {
    return each(mapping.keyAssignments(), Assignment::value, ", ");
  }

  private String sameKey() {
    return each(
        mapping.keyAssignments(),
        a -> "stored." + Sql.name(a.target().name()) + " = " + a.value(),
        " AND ");
  }

  private static String notSetAside() {
    return "NOT EXISTS (FROM set_aside WHERE set_aside.file = staged.file_index AND set_aside.line = staged.file_row_number)";
  }

  private static String each(
      List<Assignment> assignments, Function<Assignment, String> sql, String separator) {
    return assignments.stream().map(sql).collect(joining(separator));
  }
}
