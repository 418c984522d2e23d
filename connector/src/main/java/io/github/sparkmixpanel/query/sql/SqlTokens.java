package io.github.sparkmixpanel.query.sql;

import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Option;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of a SQL predicate, spelt as in Spark SQL, and a place among them. */
final class SqlTokens {
  enum Kind {
    WORD,
    QUOTED_NAME,
    STRING,
    NUMBER,
    SYMBOL,
    END
  }

  /** The text of a string or a quoted name is without its quotes and escapes. */
  record Token(Kind kind, String text, int start, int end) {}

  private static final Pattern UNQUOTED =
      Pattern.compile(
          "(?<number>[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?(?![\\p{L}_]))"
              + "|(?<word>[\\p{L}_$][\\p{L}\\p{M}\\p{N}_$]*)"
              + "|<=>|<>|[<>=!]=|.",
          Pattern.DOTALL);

  private static final Pattern CODE_UNIT = Pattern.compile("u\\p{XDigit}{4}");

  private final String sql;
  private final List<Token> tokens = new ArrayList<>();
  private int next;

  SqlTokens(String sql) {
    this.sql = sql;
    int at = 0;
    while (at < sql.length()) {
      char c = sql.charAt(at);
      if (Character.isWhitespace(c) || Character.isSpaceChar(c)) {
        at++;
        continue;
      }
      Token token = c == '\'' || c == '"' || c == '`' ? quoted(at) : unquoted(at);
      tokens.add(token);
      at = token.end();
    }
    tokens.add(new Token(Kind.END, "", at, at));
  }

  Token peek() {
    return tokens.get(next);
  }

  Token peekSecond() {
    return tokens.get(Math.min(next + 1, tokens.size() - 1));
  }

  Token take() {
    return peek().kind() == Kind.END ? peek() : tokens.get(next++);
  }

  /** Returns whether the next token is this keyword or symbol. */
  boolean sees(String text) {
    Token token = peek();
    return (token.kind() == Kind.WORD || token.kind() == Kind.SYMBOL)
        && token.text().equalsIgnoreCase(text);
  }

  boolean accept(String text) {
    boolean seen = sees(text);
    if (seen) {
      next++;
    }
    return seen;
  }

  void expect(String text) {
    if (!accept(text)) {
      throw expected(text);
    }
  }

  BadValueException expected(String what) {
    Token token = peek();
    return new BadValueException(
        token.kind() == Kind.END
            ? "expected " + what + " at the end"
            : "expected " + what + " at " + Option.quote(sql.substring(token.start())));
  }

  /** Returns the source from a token up to the last one taken. */
  String since(Token first) {
    return sql.substring(first.start(), Math.max(first.start(), tokens.get(next - 1).end()));
  }

  private Token unquoted(int start) {
    Matcher match = UNQUOTED.matcher(sql).region(start, sql.length());
    match.lookingAt();
    Kind kind = match.group("word") == null ? Kind.SYMBOL : Kind.WORD;
    return new Token(
        match.group("number") == null ? kind : Kind.NUMBER, match.group(), start, match.end());
  }

  private Token quoted(int start) {
    char quote = sql.charAt(start);
    StringBuilder text = new StringBuilder();
    int at = start + 1;
    while (at < sql.length()) {
      char c = sql.charAt(at++);
      boolean more = at < sql.length();
      if (c == quote && !(more && sql.charAt(at) == quote)) {
        return new Token(quote == '`' ? Kind.QUOTED_NAME : Kind.STRING, text.toString(), start, at);
      }
      if (c == quote) {
        text.append(sql.charAt(at++));
      } else if (c != '\\' || quote == '`' || !more) {
        text.append(c);
      } else if (CODE_UNIT.matcher(sql).region(at, sql.length()).lookingAt()) {
        text.append((char) Integer.parseInt(sql, at + 1, at + 5, 16));
        at += 5;
      } else {
        text.append(unescape(sql.charAt(at++)));
      }
    }
    throw new BadValueException("close the quote at " + Option.quote(sql.substring(start)));
  }

  /** Any other escape keeps its backslash, which LIKE then sees. */
  private static String unescape(char c) {
    return switch (c) {
      case '\'', '"', '\\' -> String.valueOf(c);
      case 'n' -> "\n";
      case 'r' -> "\r";
      case 't' -> "\t";
      default -> "\\" + c;
    };
  }
}
