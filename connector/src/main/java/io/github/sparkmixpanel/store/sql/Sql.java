package io.github.sparkmixpanel.store.sql;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.error.ConfigException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps users' text as text in SQL. */
public final class Sql {
  /**
   * DuckDB refuses the escape of half a surrogate pair, which is what remains of an emoji when
   * Mixpanel cuts a string. This keeps every other escape and drops that one.
   */
  private static final String KEEP_WHOLE_ESCAPES =
      "'(?i)(\\\\ud[89ab]..\\\\ud[c-f]..|\\\\[^u])|\\\\ud[89a-f]..', '\\1', 'g'";

  /** What a query may end with; or else a whole string, a quoted name, a word or one character. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)(?<filler>[;\\s]|--[^\\r\\n]*+|/\\*.*?\\*/)"
              + "|[eE]'(?:[^'\\\\]++|\\\\.|'')*+'|'[^']*+'|\"[^\"]*+\"|(?<tag>\\$\\w*\\$).*?\\k<tag>|\\w++|.");

  private Sql() {}

  public static String name(String identifier) {
    return quote(identifier, "\"");
  }

  public static String text(Object value) {
    return quote(value.toString(), "'");
  }

  /** Returns the rows of these Parquet files, of which there must be at least one. */
  public static String parquet(List<Path> files) {
    return files.stream()
        .map(file -> text(file.toString().replaceAll("[*?\\[]", "[$0]")))
        .collect(joining(", ", "read_parquet([", "], hive_partitioning = false)"));
  }

  /** DuckDB folds the case of ASCII letters only. */
  public static boolean sameName(String one, String other) {
    return Pattern.compile(one, Pattern.LITERAL | Pattern.CASE_INSENSITIVE)
        .matcher(other)
        .matches();
  }

  /** Turns an expression of JSON text into the type JSON. */
  public static String json(String text) {
    return "CAST(" + withWholeEscapes(text) + " AS JSON)";
  }

  public static String jsonOrNull(String text) {
    return "TRY_" + json(text);
  }

  private static String withWholeEscapes(String text) {
    return "CASE WHEN json_valid(%1$s::VARCHAR) THEN %1$s::VARCHAR ELSE regexp_replace(%1$s::VARCHAR, %2$s) END"
        .formatted(text, KEEP_WHOLE_ESCAPES);
  }

  private static String quote(String text, String mark) {
    // DuckDB's parser would take it for the end of the statement.
    if (text.indexOf('\0') >= 0) {
      throw new ConfigException(
          "The name '" + text.replace('\0', '?') + "' holds a NUL character: rename it.");
    }
    return mark + text.replace(mark, mark + mark) + mark;
  }

  /**
   * Returns a user's query as something to select from, without the semicolons and comments at its
   * end.
   */
  public static String subquery(String query) {
    int end = 0;
    for (Matcher token = TOKEN.matcher(query); token.find(); ) {
      end = token.group("filler") == null ? token.end() : end;
    }
    return "(" + query.substring(0, end) + "\n)";
  }
}
