package io.github.sparkmixpanel.store;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.error.ConfigException;
import java.util.Collection;

/** Keeps users' text as text in SQL. */
public final class Sql {
  private Sql() {}

  public static String name(String identifier) {
    return quote(identifier, "\"");
  }

  static String names(Collection<String> identifiers) {
    return identifiers.stream().map(Sql::name).collect(joining(", "));
  }

  public static String text(Object value) {
    return quote(value.toString(), "'");
  }

  private static String quote(String text, String mark) {
    // DuckDB's parser would take it for the end of the statement.
    if (text.indexOf('\0') >= 0) {
      throw new ConfigException(
          "The name '" + text.replace('\0', '?') + "' holds a NUL character: rename it.");
    }
    return mark + text.replace(mark, mark + mark) + mark;
  }
}
