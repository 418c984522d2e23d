package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.store.sql.Sql;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A table or a view in a database. */
public record TableName(String catalog, String schema, String name) {
  static final String MAIN = "main";

  /** The schema of records that older releases must not list as tables. */
  static final String OWN_RECORDS = "_spark_mixpanel";

  private static final String PART = "(\"(?:[^\"]|\"\")++\"|[^.\"]++)";
  private static final Pattern SYNTAX = Pattern.compile("(?:" + PART + "\\.)?" + PART);

  static TableName inMain(Database database, String name) {
    return new TableName(database.catalog(), MAIN, name);
  }

  static TableName ofOwnRecords(Database database, String name) {
    return new TableName(database.catalog(), OWN_RECORDS, name);
  }

  /** Reads {@code name} or {@code schema.name}, either part of which may be in double quotes. */
  static Optional<TableName> parse(String catalog, String text) {
    Matcher parts = SYNTAX.matcher(text);
    return parts.matches()
        ? Optional.of(
            new TableName(
                catalog,
                parts.group(1) == null ? MAIN : unquote(parts.group(1)),
                unquote(parts.group(2))))
        : Optional.empty();
  }

  /** Returns the full name for SQL, which no temporary table can hide. */
  public String sql() {
    return Sql.name(catalog) + "." + quoted();
  }

  String schemaSql() {
    return Sql.name(catalog) + "." + Sql.name(schema);
  }

  boolean isInMain() {
    return Sql.sameName(schema, MAIN);
  }

  boolean isSameAs(TableName other) {
    return Sql.sameName(schema, other.schema) && Sql.sameName(name, other.name);
  }

  /** Returns the name in the file's own records, where a dot alone does not mean a schema. */
  String recorded() {
    return isInMain() ? name : quoted();
  }

  /** Returns the text that {@link #parse} reads as this name. */
  @Override
  public String toString() {
    return (isInMain() ? "" : quoteIfNeeded(schema) + ".") + quoteIfNeeded(name);
  }

  private String quoted() {
    return Sql.name(schema) + "." + Sql.name(name);
  }

  private static String quoteIfNeeded(String part) {
    return part.contains(".") || part.contains("\"") ? Sql.name(part) : part;
  }

  private static String unquote(String part) {
    return part.startsWith("\"")
        ? part.substring(1, part.length() - 1).replace("\"\"", "\"")
        : part;
  }
}
