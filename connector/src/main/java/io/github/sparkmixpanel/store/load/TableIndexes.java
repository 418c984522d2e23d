package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sql.SqlType;
import io.github.sparkmixpanel.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The keys, indexes and checks of a table that is about to be overwritten. Any error would end the
 * write's transaction, so each is made again only once it is known to fit the new rows.
 */
final class TableIndexes {
  private static final String PRIMARY_KEY = "PRIMARY KEY";

  /** The list in the first brackets outside a quoted name. */
  private static final Pattern KEYS = Pattern.compile("(?s)(?:\"[^\"]*+\"|[^(\"])*+\\((.*)\\);?");

  /**
   * @param kind a constraint's type, or INDEX, or UNIQUE for a unique index too
   * @param text its definition, as DuckDB prints it
   */
  private record Index(String kind, String text) {
    String keys() {
      return KEYS.matcher(text).replaceFirst("$1");
    }

    boolean uses(SqlColumn column) {
      String name = Pattern.quote(column.name().replace("\"", "\"\""));
      return Pattern.compile("(?i)(?<!\\w)" + name + "(?!\\w)").matcher(keys()).find();
    }
  }

  private final Database database;
  private final TableName table;
  private final List<SqlColumn> oldColumns;
  private final List<Index> indexes;

  TableIndexes(Database database, TableName table) {
    this.database = database;
    this.table = table;
    String ofTable = " WHERE database_name = $1 AND schema_name = $2 AND table_name = $3";
    indexes =
        database.list(
            "SELECT constraint_type, constraint_text FROM duckdb_constraints()"
                + ofTable
                + " AND constraint_type <> 'NOT NULL'"
                + " UNION ALL SELECT if(is_unique, 'UNIQUE', 'INDEX'), sql FROM duckdb_indexes()"
                + ofTable,
            row -> new Index(row.getString(1), row.getString(2)),
            table.catalog(),
            table.schema(),
            table.name());
    oldColumns = indexes.isEmpty() ? List.of() : new Tables(database).columns(table);
  }

  /** Gives the new table those that fit, and returns a warning for each of the others. */
  List<String> restore(TableKey ofWrite) {
    List<String> warnings = new ArrayList<>();
    for (Index index : indexes) {
      Optional<String> obstacle = obstacleTo(index, ofWrite);
      if (obstacle.isPresent()) {
        warnings.add(
            "the overwrite has dropped %s, because %s."
                .formatted(index.text().replaceFirst(";$", ""), obstacle.get()));
      } else {
        database.execute(
            index.text().startsWith("CREATE")
                ? index.text()
                : "ALTER TABLE %s ADD %s".formatted(table.sql(), index.text()));
      }
    }
    return warnings;
  }

  private Optional<String> obstacleTo(Index index, TableKey ofWrite) {
    if (!Set.of(PRIMARY_KEY, "UNIQUE", "INDEX").contains(index.kind())) {
      return Optional.of("only keys and indexes are kept");
    }
    List<SqlColumn> columns = new Tables(database).columns(table);
    for (SqlColumn old : oldColumns.stream().filter(index::uses).toList()) {
      if (SqlColumn.find(columns, old.name())
          .filter(now -> fits(index, old.type(), now.type()))
          .isEmpty()) {
        return Optional.of("the column '%s' is gone or of another type".formatted(old.name()));
      }
    }
    // A primary key would be the key of later appends, and they would skip rows by it.
    if (index.kind().equals(PRIMARY_KEY)
        && !ofWrite.allows(
            Lists.map(oldColumns.stream().filter(index::uses).toList(), SqlColumn::name))) {
      return Optional.of("the key is now " + (ofWrite.isEmpty() ? "none" : ofWrite.columns()));
    }
    return index.kind().equals("INDEX") || isUnique(index)
        ? Optional.empty()
        : Optional.of("the new rows repeat or lack a value of it");
  }

  /** Spark often widens a type, which a bare column survives and an expression may not. */
  private static boolean fits(Index index, SqlType old, SqlType now) {
    return now.equals(old)
        || (!index.keys().contains("(")
            && now instanceof SqlType.Named
            && !now.sql().equals("VARIANT"));
  }

  /** A primary key allows no null, and any other key any number of them. */
  private boolean isUnique(Index index) {
    String withValues =
        "(FROM (SELECT %s FROM %s) WHERE COLUMNS(*) IS NOT NULL)"
            .formatted(index.keys(), table.sql());
    return database.count("SELECT count(*) FROM (SELECT DISTINCT * FROM " + withValues + ")")
        == database.count(
            "SELECT count(*) FROM "
                + (index.kind().equals(PRIMARY_KEY) ? table.sql() : withValues));
  }
}
