package io.github.sparkmixpanel.store.load;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.load.ColumnMapping.Assignment;
import io.github.sparkmixpanel.store.sql.Sql;
import java.util.List;
import java.util.function.Function;

/** The SQL that clears one part of a table for the rows that replace it. */
record PartialOverwrite(Database database, ColumnMapping mapping, ReplacedPart part) {
  /** Finds the faults that do not depend on the rows. */
  void check() {
    if (part instanceof ReplacedPart.Where where) {
      check(where);
    } else if (part instanceof ReplacedPart.Partitions partitions) {
      assignmentsOf(partitions);
    }
  }

  /** Returns the number of rows deleted. */
  long clearFor(StagedRows staged) {
    if (part instanceof ReplacedPart.Where where) {
      return clear(where, staged);
    }
    if (staged.files().isEmpty()) {
      return 0;
    }
    List<Assignment> columns = assignmentsOf((ReplacedPart.Partitions) part);
    return database.execute(
        "DELETE FROM %s AS stored USING (SELECT DISTINCT %s FROM %s) AS written WHERE %s"
            .formatted(
                mapping.table().sql(),
                selectList(columns, Assignment::value),
                staged.from(),
                Assignment.each(
                    columns,
                    a -> "stored.%1$s IS NOT DISTINCT FROM written.%1$s".formatted(a.name()),
                    " AND ")));
  }

  private void check(ReplacedPart.Where where) {
    // Text that closes the parentheses around it, such as "a) OR (b", cannot parse without them.
    List<String> syntaxError =
        database.list(
            "SELECT coalesce(json_serialize_sql(%s) ->> 'error_message', '')"
                .formatted(Sql.text("SELECT CASE WHEN " + where.predicate() + "\nTHEN 1 END")),
            row -> row.getString(1));
    if (!syntaxError.get(0).isEmpty()) {
      throw invalid(where, "give one DuckDB condition (" + syntaxError.get(0) + ")");
    }
    String type = typeOf(where);
    if (!type.equals("BOOLEAN")) {
      throw invalid(where, "give a condition, not a value of the type " + type);
    }
  }

  /** Tries the predicate on a row of nulls, hidden in lists so that DuckDB cannot skip the work. */
  private String typeOf(ReplacedPart.Where where) {
    String nulls =
        selectList(mapping.assignments(), a -> "unnest([NULL::" + a.target().type().sql() + "])");
    // The WHERE keeps the row. It is there to refuse aggregates, as the DELETE would.
    String query =
        "SELECT typeof(%1$s), %1$s FROM (SELECT %2$s) AS %3$s WHERE %1$s IS NULL OR true"
            .formatted(sql(where), nulls, Sql.name(mapping.table().name()));
    try {
      return database.list(query, row -> row.getString(1)).get(0);
    } catch (StorageException refused) {
      String reason = String.valueOf(refused.getMessage()).lines().findFirst().orElse("");
      throw invalid(where, "give a DuckDB condition on the columns being written (" + reason + ")");
    }
  }

  /** Deletes the rows that meet a condition, which every staged row must meet too. */
  private long clear(ReplacedPart.Where where, StagedRows staged) {
    String condition = sql(where);
    long outside =
        staged.files().isEmpty()
            ? 0
            : database.count(
                "SELECT count(*) FROM (SELECT %s FROM %s) AS %s WHERE %s IS NOT TRUE"
                    .formatted(
                        selectList(mapping.assignments(), Assignment::value),
                        staged.from(),
                        Sql.name(mapping.table().name()),
                        condition));
    if (outside > 0) {
      throw new DataException(describeOutside(where, outside));
    }
    return database.execute("DELETE FROM %s WHERE %s".formatted(mapping.table().sql(), condition));
  }

  private static String describeOutside(ReplacedPart.Where where, long rows) {
    return ("Option 'replace_where' is %s, but it is false or null for %s of the rows. Filter them"
            + " out, or widen it; times in the table are UTC. The table is unchanged.")
        .formatted(DuckDbOptions.REPLACE_WHERE.show(where.predicate()), rows);
  }

  private List<Assignment> assignmentsOf(ReplacedPart.Partitions partitions) {
    return partitions.columns().stream()
        .map(
            column ->
                mapping
                    .find(column)
                    .orElseThrow(
                        () ->
                            new ConfigException(
                                "partitionBy names '%s', but the rows have no such column: select it."
                                    .formatted(column))))
        .toList();
  }

  private static String selectList(List<Assignment> columns, Function<Assignment, String> value) {
    return Assignment.each(columns, a -> value.apply(a) + " AS " + a.name(), ", ");
  }

  /** The line break ends any comment on the predicate's last line. */
  private static String sql(ReplacedPart.Where where) {
    return "(" + where.predicate() + "\n)";
  }

  private static ConfigException invalid(ReplacedPart.Where where, String fix) {
    return DuckDbOptions.REPLACE_WHERE.invalid(where.predicate(), "Option 'replace_where'", fix);
  }
}
