package io.github.sparkmixpanel.store.sql;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** A column of a table or a field of a struct. */
public record SqlColumn(String name, SqlType type) implements Serializable {
  /** DuckDB ignores case in names. */
  public static Optional<SqlColumn> find(List<SqlColumn> columns, String name) {
    return columns.stream().filter(column -> column.name.equalsIgnoreCase(name)).findFirst();
  }

  /** Returns this column with the struct fields that only the other has, at any depth. */
  public SqlColumn withFieldsOf(SqlColumn other) {
    return new SqlColumn(name, type.withFieldsOf(other.type));
  }

  public static String declare(List<SqlColumn> columns) {
    return columns.stream().map(c -> Sql.name(c.name) + " " + c.type.sql()).collect(joining(", "));
  }
}
