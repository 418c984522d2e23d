package io.github.sparkmixpanel.store.sql;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** A DuckDB type. */
public sealed interface SqlType extends Serializable {
  Named JSON = new Named("JSON");

  String sql();

  /** Returns this type with the struct fields that only the other has, at any depth. */
  SqlType withFieldsOf(SqlType other);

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
  record Named(String sql) implements SqlType {
    @Override
    public SqlType withFieldsOf(SqlType other) {
      return this;
    }
  }

  /** A list, or an array of fixed length. */
  record ListOf(SqlType item) implements SqlType {
    @Override
    public String sql() {
      return item.sql() + "[]";
    }

    @Override
    public SqlType withFieldsOf(SqlType other) {
      return other instanceof ListOf list ? new ListOf(item.withFieldsOf(list.item)) : this;
    }
  }

  /** A map. */
  record MapOf(SqlType key, SqlType value) implements SqlType {
    @Override
    public String sql() {
      return "MAP(" + key.sql() + ", " + value.sql() + ")";
    }

    @Override
    public SqlType withFieldsOf(SqlType other) {
      return other instanceof MapOf map ? new MapOf(key, value.withFieldsOf(map.value)) : this;
    }
  }

  /** A struct. */
  record StructOf(List<SqlColumn> fields) implements SqlType {
    @Override
    public String sql() {
      return "STRUCT(" + SqlColumn.declare(fields) + ")";
    }

    @Override
    public SqlType withFieldsOf(SqlType other) {
      List<SqlColumn> more = other instanceof StructOf struct ? struct.fields : List.of();
      return new StructOf(
          Stream.concat(
                  fields.stream()
                      .map(
                          own ->
                              SqlColumn.find(more, own.name()).map(own::withFieldsOf).orElse(own)),
                  more.stream().filter(field -> SqlColumn.find(fields, field.name()).isEmpty()))
              .toList());
    }
  }
}
