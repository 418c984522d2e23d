package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.OriginalIds;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.load.ColumnMapping.Assignment;
import java.util.List;
import java.util.Optional;

/**
 * Finds the ids, staged or stored, that belong to one event: an identity merge gives an event a new
 * {@code event_id}, but its original id stays the same.
 *
 * <p>They go into the temporary table {@code versions}, where {@code event} is the one id that
 * stands for all of an event's ids. It is a stored one if there is any.
 */
final class EventVersions {
  private final Database database;
  private final StagedRows rows;
  private final ColumnMapping mapping;
  private final Assignment id;
  private final EventRelation staged;
  private final EventRelation stored;

  private EventVersions(Database database, StagedRows rows, ColumnMapping mapping, Assignment id) {
    this.database = database;
    this.rows = rows;
    this.mapping = mapping;
    this.id = id;
    this.staged = EventRelation.ofStaged(rows, mapping, id);
    this.stored =
        EventRelation.ofStored(new Tables(database).columns(mapping.table()), mapping, id);
  }

  /**
   * Returns empty unless the key holds event ids. A table of mixpanel_data has them in insert_id.
   */
  static Optional<EventVersions> find(Database database, StagedRows rows, ColumnMapping mapping) {
    Optional<EventVersions> versions =
        mapping
            .find("event_id")
            .or(() -> rows.column("event_id").flatMap(column -> mapping.find("insert_id")))
            .filter(mapping.keyAssignments()::contains)
            .filter(id -> id.target().type().sql().equals("VARCHAR"))
            .map(id -> new EventVersions(database, rows, mapping, id));
    versions.ifPresent(EventVersions::fill);
    return versions;
  }

  /**
   * Returns a match that treats an event's versions as one row, or empty if matching by the key is
   * enough.
   */
  Optional<KeyMatch> match() {
    if (!isWholeKey() || database.count("SELECT count(*) FROM versions") == 0) {
      return Optional.empty();
    }
    KeyMatch plain = KeyMatch.of(rows, mapping);
    return Optional.of(
        new KeyMatch(
            plain.from() + " LEFT JOIN versions ON versions.id = " + id.value(),
            plain.key(),
            List.of("coalesce(versions.event, " + id.value() + ")"),
            "coalesce(versions.is_merged, false) DESC, " + plain.newestFirst()));
  }

  /** Where the table has several versions of a staged event, leaves one. Returns how many went. */
  long deleteExtraStored() {
    return database.execute(
        "DELETE FROM %s WHERE %s IN (SELECT id FROM versions WHERE id <> event AND event IN (SELECT event FROM versions WHERE is_staged))"
            .formatted(mapping.table().sql(), id.name()));
  }

  /**
   * Returns a warning if the write looks like repeating merged events. Call it before the insert.
   */
  Optional<String> warning() {
    if (!isWholeKey()) {
      return Optional.of(
              database.count("SELECT count(*) FROM versions WHERE id <> event AND is_staged"))
          .filter(count -> count > 0)
          .map(
              count ->
                  ("an identity merge changed the event_id of %s events, so the key %s takes them"
                          + " for new ones. Use original_event_id in the key, or replace_where.")
                      .formatted(count, mapping.key().columns()));
    }
    return Optional.of(countSuspects())
        .filter(count -> count > 0)
        .map(
            count ->
                ("%s new events may be repeats made by an identity merge. To let the table tell,"
                        + " write event_name and properties under those names, or"
                        + " original_event_id (see the option metadata_columns).")
                    .formatted(count));
  }

  /** Keeps what a later write will need, and drops the temporary table. */
  void finish() {
    if (rows.hiddenOriginalId().isPresent()) {
      new OriginalIds(database, mapping.table()).remember(statedIn(staged));
    }
    database.execute("DROP TABLE versions");
  }

  private void fill() {
    database.execute("CREATE TEMP TABLE aliases (id VARCHAR, alias VARCHAR, is_merged BOOLEAN)");
    if (staged.hasOriginalIds()) {
      database.execute("INSERT INTO aliases SELECT *, true FROM (" + statedIn(staged) + ")");
    }
    if (staged.hasProperties() || stored.hasProperties()) {
      new RecomputedIds(database, staged, stored).addToAliases();
    }
    if (stored.hasOriginalIds()) {
      addKnown(statedIn(stored));
    }
    new OriginalIds(database, mapping.table()).query().ifPresent(this::addKnown);
    database.execute(
        "CREATE TEMP TABLE versions (id VARCHAR, event VARCHAR, is_merged BOOLEAN, is_staged BOOLEAN)");
    if (database.count("SELECT count(*) FROM aliases") > 0) {
      linkAliases();
    }
    database.execute("DROP TABLE aliases");
  }

  /** Adds the table's stored pairs of id and original id that concern the staged events. */
  private void addKnown(String pairs) {
    database.execute(
        "INSERT INTO aliases SELECT *, true FROM (%s) AS pairs(id, original) WHERE original IN (SELECT coalesce(original, id) FROM %s)"
            .formatted(pairs, staged.sql()));
  }

  /** Two ids are versions of one event if they share an alias. Each id is an alias of itself. */
  private void linkAliases() {
    database.execute(
        """
        INSERT INTO versions
        WITH named AS MATERIALIZED (
          SELECT id, alias FROM aliases UNION SELECT id, id FROM aliases UNION SELECT alias, alias FROM aliases),
        present AS MATERIALIZED (
          SELECT id, bool_or(is_stored) AS is_stored, bool_or(NOT is_stored) AS is_staged,
            id IN (SELECT id FROM aliases WHERE is_merged) AS is_merged
          FROM (SELECT id, true AS is_stored FROM %s WHERE id IN (SELECT id FROM named)
            UNION ALL SELECT id, false FROM %s WHERE id IN (SELECT id FROM named))
          GROUP BY id),
        links AS MATERIALIZED (FROM named JOIN present USING (id))
        SELECT one.id, first(other.id ORDER BY other.is_stored DESC, other.is_merged DESC, other.id),
          one.is_merged, one.is_staged
        FROM links AS one JOIN links AS other USING (alias)
        GROUP BY one.id, one.is_merged, one.is_staged HAVING bool_or(other.id <> one.id)"""
            .formatted(stored.sql(), staged.sql()));
  }

  /**
   * Counts new events that cannot be compared with another at their moment: a stored one that the
   * write no longer brings, or a staged one with the same {@code $insert_id}.
   */
  private long countSuspects() {
    boolean stagedCanTell = staged.hasProperties() || staged.hasOriginalIds();
    boolean storedCanTell = stored.hasProperties() || stored.hasOriginalIds();
    if (stagedCanTell && storedCanTell) {
      return 0;
    }
    if (mapping.find("event_time").isEmpty()) {
      return stagedCanTell ? 0 : countNewMerged();
    }
    String known =
        new OriginalIds(database, mapping.table()).query().orElse("SELECT '' AS event_id");
    return database.count(
        """
        WITH written AS MATERIALIZED (SELECT id, time, insert_id, moment, original FROM %1$s),
        neighbours AS MATERIALIZED (SELECT id, moment FROM %2$s),
        others AS (
          SELECT id, moment FROM neighbours ANTI JOIN written USING (id)
            ANTI JOIN versions USING (id) ANTI JOIN (%3$s) AS known ON known.event_id = id
          UNION ALL SELECT id, moment FROM written WHERE insert_id IS NOT NULL AND %4$s)
        SELECT count(DISTINCT id) FROM written ANTI JOIN neighbours USING (id) ANTI JOIN versions USING (id)
        WHERE length(id) = 32 AND original IS DISTINCT FROM id
          AND EXISTS (FROM others WHERE others.moment = written.moment AND others.id <> written.id)"""
            .formatted(staged.sql(), stored.atMomentsOf("written"), known, !stagedCanTell));
  }

  /** Without a time to narrow it, any stored event may be an earlier version of these. */
  private long countNewMerged() {
    return database.count(
        """
        SELECT count(DISTINCT id) FROM %1$s AS written ANTI JOIN %2$s AS kept USING (id)
        WHERE contains(written.properties, 'distinct_id_before_identity') AND EXISTS (FROM %2$s)"""
            .formatted(staged.sql(), stored.sql()));
  }

  private boolean isWholeKey() {
    return mapping.key().columns().size() == 1;
  }

  private static String statedIn(EventRelation events) {
    return "SELECT id, original FROM " + events.sql() + " WHERE original <> id";
  }
}
