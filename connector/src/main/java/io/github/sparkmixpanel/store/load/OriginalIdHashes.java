package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.client.export.EventHasher;
import io.github.sparkmixpanel.store.Database;
import java.util.List;

/** Computes the original ids of events in a table, which SQL cannot do. */
public record OriginalIdHashes(Database database) {
  private static final int PAGE_ROWS = 2048;

  /**
   * Makes a temporary table of the query's rows, with one more column, {@code original}. The query
   * has the columns {@code name} and {@code properties}. Rows that are no events are left out.
   */
  public void createTable(String table, String events) {
    database.execute(
        "CREATE TEMP TABLE unhashed AS SELECT row_number() OVER () - 1 AS number, * FROM ("
            + events
            + ")");
    long rows = database.count("SELECT count(*) FROM unhashed");
    database.execute("CREATE TEMP TABLE hashes (number BIGINT, original VARCHAR)");
    EventHasher hasher = new EventHasher();
    for (long first = 0; first < rows; first += PAGE_ROWS) {
      hashPage(hasher, first);
    }
    database.execute(
        "CREATE TEMP TABLE %s AS SELECT * EXCLUDE (number, name, properties) FROM unhashed JOIN hashes USING (number) WHERE original <> ''"
            .formatted(table));
    database.execute("DROP TABLE unhashed");
    database.execute("DROP TABLE hashes");
  }

  private void hashPage(EventHasher hasher, long first) {
    List<String> originals =
        database.list(
            "SELECT name, properties FROM unhashed WHERE number >= %s AND number < %s ORDER BY number"
                .formatted(first, first + PAGE_ROWS),
            row -> hasher.originalEventId(row.getString(1), row.getString(2)).orElse(""));
    database.execute(
        "INSERT INTO hashes SELECT unnest(range(%s, %s)), unnest(string_split(?, ','))"
            .formatted(first, first + originals.size()),
        String.join(",", originals));
  }
}
