package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.load.ColumnMapping.Assignment;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Finds rows that a key would wrongly drop as versions of one Mixpanel record: those that differ in
 * a column which Mixpanel did not supply.
 */
final class ComputedColumns {
  private static final String PROJECT_ID = "project_id";

  /** How many keys or rows differ, and in which columns. */
  private record Differences(long count, List<Assignment> columns) {
    List<String> names() {
      return columns.stream().map(a -> a.target().name()).toList();
    }
  }

  private final Database database;
  private final ColumnMapping mapping;
  private final KeyMatch match;
  private final List<Assignment> columns;
  private final Optional<String> properties;

  ComputedColumns(Database database, ColumnMapping mapping, KeyMatch match, Set<String> supplied) {
    this.database = database;
    this.mapping = mapping;
    this.match = match;
    this.columns = mapping.otherAssignments().stream().filter(a -> !isIn(supplied, a)).toList();
    this.properties =
        mapping
            .find("properties")
            .filter(a -> isIn(supplied, a) && a.stagedType().equals(SqlType.JSON))
            .map(a -> Sql.json(a.source()));
  }

  /** Fails if staged rows that share a key differ. */
  void requireEqualInRepeats() {
    String repeatedKeys =
        "SELECT hash(%s) FROM %s GROUP BY ALL HAVING count(*) > 1"
            .formatted(match.keyValues(), match.from());
    Optional<Differences> found =
        find(
            columns,
            a -> "min(hash(%1$s)) <> max(hash(%1$s))".formatted(a.source()),
            "%1$s WHERE %2$s AND hash(%3$s) IN (%4$s) GROUP BY %3$s"
                .formatted(match.from(), match.hasKey(), match.keyValues(), repeatedKeys));
    if (found.isPresent()) {
      throw new DataException(
          ("For %s values of %s, there are rows that differ in %s, as after a join, a union or an"
                  + " explode. That key would keep one row of each. Set the option 'key' to the"
                  + " columns that identify a row, or to none.")
              .formatted(found.get().count(), mapping.key().columns(), found.get().names()));
    }
  }

  /**
   * Returns a warning if a staged row has the key of a row that is stored for another project. It
   * is no error, since the column may be the user's own.
   */
  Optional<String> warningAboutProjects() {
    return find(
            columns.stream().filter(a -> a.target().name().equals(PROJECT_ID)).toList(),
            a -> "bool_and(stored.%s <> %s)".formatted(a.name(), a.value()),
            besideStored())
        .map(
            found ->
                ("%1$s rows have a %2$s that the table holds with another project_id, and only one row of each is kept."
                        + " If these are Mixpanel's projects, set the option 'key' to 'project_id, %2$s' and write them all again.")
                    .formatted(found.count(), mapping.key().columns().get(0)));
  }

  /** Returns a warning if staged rows differ from the stored ones that have their key. */
  Optional<String> warningAboutSkipped() {
    return find(
            columns,
            a -> "bool_and(stored.%s IS DISTINCT FROM %s)".formatted(a.name(), a.value()),
            besideStored())
        .map(
            found ->
                ("%s skipped rows differ from the stored ones in %s. To store them, set on_conflict"
                        + " = replace, or a 'key' other than %s.")
                    .formatted(found.count(), found.names(), mapping.key().columns()));
  }

  /** Returns a group for each staged row, with the stored rows of its key. */
  private String besideStored() {
    return "%s JOIN %s AS stored ON %s GROUP BY %s"
        .formatted(match.from(), mapping.table().sql(), match.sameAsStored(), StagedRows.PLACE);
  }

  /** Parsing JSON is slow, so only the columns that do differ are looked for in the properties. */
  private Optional<Differences> find(
      List<Assignment> tested, Function<Assignment, String> differs, String groups) {
    Optional<Differences> found = count(tested, differs, groups);
    if (found.isEmpty() || properties.isEmpty()) {
      return found;
    }
    return count(
        found.get().columns(),
        a -> differs.apply(a) + " AND NOT bool_and(" + equalsItsProperty(a, properties.get()) + ")",
        groups);
  }

  /** Counts the groups in which the test holds for one of these columns. */
  private Optional<Differences> count(
      List<Assignment> tested, Function<Assignment, String> differs, String groups) {
    if (tested.isEmpty()) {
      return Optional.empty();
    }
    String query =
        "SELECT count(*), %s FROM (SELECT [%s] AS differs FROM %s) WHERE list_contains(differs, true) HAVING count(*) > 0"
            .formatted(
                Assignment.each(
                    tested, a -> "bool_or(differs[" + (tested.indexOf(a) + 1) + "])", ", "),
                Assignment.each(tested, differs, ", "),
                groups);
    return database.list(query, row -> differences(row, tested)).stream().findFirst();
  }

  private static Differences differences(ResultSet row, List<Assignment> tested)
      throws SQLException {
    List<Assignment> differing = new ArrayList<>();
    for (int i = 0; i < tested.size(); i++) {
      if (row.getBoolean(i + 2)) {
        differing.add(tested.get(i));
      }
    }
    return new Differences(row.getLong(1), differing);
  }

  /**
   * If the plan does not show that a column is a typed property, compare it with the row's
   * properties.
   */
  private static String equalsItsProperty(Assignment column, String json) {
    String pointer = "/" + column.target().name().replace("~", "~0").replace("/", "~1");
    return "TRY_CAST(%s ->> %s AS %s) IS NOT DISTINCT FROM %s"
        .formatted(json, Sql.text(pointer), column.stagedType().sql(), column.source());
  }

  private static boolean isIn(Set<String> names, Assignment column) {
    return names.stream().anyMatch(column.target().name()::equalsIgnoreCase);
  }
}
