package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.sql.Sql;

/**
 * Computes original event ids from {@code properties}. Versions of one event have different ids but
 * the same moment (see {@link EventRelation}), so only those few rows are parsed.
 */
record RecomputedIds(Database database, EventRelation staged, EventRelation stored) {

  /** Adds a row to the table {@code aliases} for each such event. */
  void addToAliases() {
    database.execute(
        """
        CREATE TEMP TABLE moments AS SELECT moment, any_value(time) AS time
        FROM (SELECT moment, time, id FROM %s UNION ALL SELECT moment, time, id FROM %s)
        GROUP BY moment HAVING min(hash(id)) <> max(hash(id))"""
            .formatted(staged.sql(), stored.atMomentsOf(staged.sql())));
    if (database.count("SELECT count(*) FROM moments") > 0) {
      database.execute(
          "DELETE FROM moments WHERE moment NOT IN (SELECT moment FROM %s WHERE contains(properties, 'distinct_id_before_identity'))"
              .formatted(bothSides()));
      new OriginalIdHashes(database).createTable("candidates", candidates());
      database.execute("INSERT INTO aliases SELECT id, original, is_merged FROM candidates");
      database.execute("DROP TABLE candidates");
    }
    database.execute("DROP TABLE moments");
  }

  /**
   * A map turns every value into text, which changes the hash of an event without an {@code
   * $insert_id}. Where one version came from a map, the others are hashed in that form too.
   */
  private String candidates() {
    return """
        WITH events AS MATERIALIZED (
          SELECT id, name, moment, %s AS properties FROM %s
          WHERE id IS NOT NULL AND name IS NOT NULL AND properties IS NOT NULL),
        forms AS (
          SELECT id, name, properties FROM events
          UNION ALL
          SELECT id, name, to_json(TRY_CAST(properties AS MAP(VARCHAR, VARCHAR))) FROM events
          WHERE json_type(properties, '/time') <> 'VARCHAR'
            AND moment IN (SELECT moment FROM events WHERE json_type(properties, '/time') = 'VARCHAR'))
        SELECT id, name, properties::VARCHAR AS properties,
          coalesce((properties ->> '/$distinct_id_before_identity') <> (properties ->> '/distinct_id'), false) AS is_merged
        FROM forms WHERE properties IS NOT NULL"""
        .formatted(Sql.jsonOrNull("properties"), bothSides());
  }

  private String bothSides() {
    return "(SELECT id, name, moment, properties FROM %s UNION ALL SELECT id, name, moment, properties FROM %s)"
        .formatted(staged.atMomentsOf("moments"), stored.atMomentsOf("moments"));
  }
}
