package io.github.sparkmixpanel.store;

import java.io.Serializable;
import java.util.List;

/** A DuckDB type. */
public sealed interface SqlType extends Serializable {
  Named JSON = new Named("JSON");

  String sql();

  /** Reads a type as {@code DESCRIBE} prints it. */
  static SqlType parse(String text) {
    if (text.endsWith("]")) {
      return new ListOf(parse(text.substring(0, text.lastIndexOf('['))));
    }
    if (text.startsWith("MAP(")) {
      List<String> parts = TypeSyntax.arguments(text);
      return new MapOf(parse(parts.get(0)), parse(parts.get(1)));
    }
    if (text.startsWith("STRUCT(")) {
      return new StructOf(TypeSyntax.arguments(text).stream().map(TypeSyntax::field).toList());
    }
    return new Named(text);
  }

  /** A type without parts, such as {@code DECIMAL(5,2)}. */
  record Named(String sql) implements SqlType {}

  /** A list, or an array of fixed length. */
  record ListOf(SqlType item) implements SqlType {
    @Override
    public String sql() {
      return item.sql() + "[]";
    }
  }

  /** A map. */
  record MapOf(SqlType key, SqlType value) implements SqlType {
    @Override
    public String sql() {
      return "MAP(" + key.sql() + ", " + value.sql() + ")";
    }
  }

  /** A struct. */
  record StructOf(List<SqlColumn> fields) implements SqlType {
    @Override
    public String sql() {
      return "STRUCT(" + SqlColumn.declare(fields) + ")";
    }
  }
}
