package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.load.ColumnMapping.Assignment;
import io.github.sparkmixpanel.store.sql.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The SQL that adds staged rows to a table. Repeats are found on the key columns alone, so the wide
 * rows stream through once, and the table needs no index.
 */
final class RowMerge {
  private static final String NOT_SET_ASIDE =
      "NOT EXISTS (FROM set_aside WHERE set_aside.file = staged.file_index AND set_aside.line = staged.file_row_number)";

  private final Database database;
  private final TableWrite write;
  private final ColumnMapping mapping;
  private final StagedRows staged;
  private final String table;
  private final List<String> warnings = new ArrayList<>();

  RowMerge(Database database, TableWrite write, ColumnMapping mapping, StagedRows staged) {
    this.database = database;
    this.write = write;
    this.mapping = mapping;
    this.staged = staged;
    this.table = mapping.table().sql();
  }

  LoadResult run() {
    mapping.assignments().forEach(this::requireLosslessCast);
    if (mapping.key().isEmpty()) {
      return new LoadResult(insert(false), 0, 0, 0, List.of());
    }
    Optional<EventVersions> versions = EventVersions.find(database, staged, mapping);
    versions.flatMap(EventVersions::warning).ifPresent(warnings::add);
    Optional<KeyMatch> acrossMerges = versions.flatMap(EventVersions::match);
    KeyMatch match = acrossMerges.orElseGet(() -> KeyMatch.of(staged, mapping));
    ComputedColumns computed =
        new ComputedColumns(database, mapping, match, write.rows().supplied());

    long repeats = setAsideRepeats(match);
    if (repeats > 0) {
      checkRepeats(repeats, computed);
    }
    long deleted = 0;
    long replaced = 0;
    long present = setAsideStored(match);
    Optional<String> ofProjects =
        present > 0 && mapping.key().isGuessed()
            ? computed.warningAboutProjects()
            : Optional.empty();
    if (present > 0 && write.replacesConflicts()) {
      ofProjects.ifPresent(warnings::add);
      deleted = acrossMerges.isPresent() ? versions.orElseThrow().deleteExtraStored() : 0;
      replaced =
          update(
              match, acrossMerges.isPresent() ? mapping.assignments() : mapping.otherAssignments());
    } else if (present > 0) {
      requireSkippingAllowed(present);
      ofProjects.or(computed::warningAboutSkipped).ifPresent(warnings::add);
    }
    long added = insert(repeats + present > 0);
    long skipped = repeats + (write.replacesConflicts() ? 0 : present);
    if (skipped > 0) {
      warnOfLookalikes(match);
    }
    database.execute("DROP TABLE set_aside");
    versions.ifPresent(EventVersions::finish);
    return new LoadResult(added, replaced, skipped, deleted, List.copyOf(warnings));
  }

  private void checkRepeats(long repeats, ComputedColumns computed) {
    if (mapping.key().isGuessed()) {
      computed.requireEqualInRepeats();
    } else if (write.key() == null && new Tables(database).primaryKey(mapping.table()).isEmpty()) {
      // The key may be that of an earlier table of this name, which the user has dropped.
      warnings.add(
          "%s of the rows were left out for repeating the key %s, which an earlier write chose. To keep them, set the option 'key'."
              .formatted(repeats, mapping.key().columns()));
    }
  }

  /** Of rows that share a key, the first stays; when replacing, the newest. */
  private long setAsideRepeats(KeyMatch match) {
    database.execute("CREATE TEMP TABLE set_aside (file UBIGINT, line BIGINT, is_repeat BOOLEAN)");
    return database.execute(
        "INSERT INTO set_aside SELECT %s, true FROM %s WHERE %s QUALIFY row_number() OVER (PARTITION BY %s ORDER BY %s) > 1"
            .formatted(
                StagedRows.PLACE,
                match.from(),
                match.hasKey(),
                match.keyValues(),
                write.replacesConflicts() ? match.newestFirst() : StagedRows.PLACE));
  }

  private long setAsideStored(KeyMatch match) {
    return database.execute(
        "INSERT INTO set_aside SELECT %s, false FROM %s WHERE %s AND EXISTS (FROM %s AS stored WHERE %s)"
            .formatted(StagedRows.PLACE, match.from(), NOT_SET_ASIDE, table, match.sameAsStored()));
  }

  private long insert(boolean someAreSetAside) {
    // The join that leaves rows out does not always keep the order of the others.
    String order = write.rows().keepOrder() ? " ORDER BY " + StagedRows.PLACE : "";
    List<Assignment> all = mapping.assignments();
    database.execute("SET preserve_insertion_order = " + write.rows().keepOrder());
    long added =
        database.execute(
            "INSERT INTO %s (%s) SELECT %s FROM %s WHERE %s"
                .formatted(
                    table,
                    Assignment.each(all, Assignment::name, ", "),
                    Assignment.each(all, Assignment::value, ", "),
                    staged.from(),
                    someAreSetAside ? NOT_SET_ASIDE + order : "true"));
    database.execute("RESET preserve_insertion_order");
    return added;
  }

  private long update(KeyMatch match, List<Assignment> columns) {
    if (columns.isEmpty()) {
      return 0;
    }
    return database.execute(
        """
        UPDATE %s AS stored SET %s FROM %s WHERE %s AND EXISTS (FROM set_aside
          WHERE set_aside.file = staged.file_index AND set_aside.line = staged.file_row_number AND NOT set_aside.is_repeat)"""
            .formatted(
                table,
                Assignment.each(columns, a -> a.name() + " = " + a.value(), ", "),
                match.from(),
                match.sameAsStored()));
  }

  /** Whoever overwrites a part expects to find all of their rows in it. */
  private void requireSkippingAllowed(long present) {
    if (write.part() != null && write.onConflict() == null) {
      throw new DataException(
          ("%s rows have a key, %s, that the table '%s' also holds outside the part being replaced."
                  + " Set the option 'key' to the columns that identify a row, or to none; or set"
                  + " on_conflict to replace, to move those rows, or to skip.")
              .formatted(present, mapping.key().columns(), mapping.table()));
    }
  }

  /** mixpanel_data keys events by {@code insert_id} alone, which different events can share. */
  private void warnOfLookalikes(KeyMatch match) {
    Optional<Assignment> name = mapping.find("event_name");
    if (name.isEmpty() || !mapping.key().isOnly("insert_id")) {
      return;
    }
    long lookalikes =
        database.count(
            "SELECT count(*) FROM %s JOIN %s AS stored ON %s WHERE stored.event_name <> %s OR %s"
                .formatted(
                    match.from(),
                    table,
                    match.sameAsStored(),
                    name.get().value(),
                    isOfAnotherUser()));
    if (lookalikes > 0) {
      warnings.add(
          ("it is keyed by insert_id, so %s events were left out for sharing that with an event of"
                  + " another name or user. A new table, keyed by event_id, would keep them.")
              .formatted(lookalikes));
    }
  }

  private String isOfAnotherUser() {
    Optional<Assignment> user = mapping.find("distinct_id");
    Optional<Assignment> properties = mapping.find("properties");
    if (user.isEmpty() || properties.isEmpty()) {
      return "false";
    }
    return "stored.distinct_id <> %s AND NOT contains(concat(stored.properties, %s), 'distinct_id_before_identity')"
        .formatted(user.get().value(), properties.get().source());
  }

  /** DuckDB would silently round 3.5 into a BIGINT column. */
  private void requireLosslessCast(Assignment assignment) {
    SqlType from = assignment.stagedType();
    SqlType to = assignment.target().type();
    if (from.equals(to) || from.equals(SqlType.JSON)) {
      return;
    }
    List<String> misfits =
        database.list(
            "SELECT %1$s::VARCHAR FROM %2$s WHERE TRY_CAST(TRY_CAST(%1$s AS %3$s) AS %4$s) IS DISTINCT FROM %1$s LIMIT 1"
                .formatted(assignment.source(), staged.from(), to.sql(), from.sql()),
            row -> row.getString(1));
    if (!misfits.isEmpty()) {
      throw new DataException(
          "The value %.80s does not fit the column '%s' (%s) of the table '%s'. Cast it, or overwrite the table."
              .formatted(misfits.get(0), assignment.target().name(), to.sql(), mapping.table()));
    }
  }
}
