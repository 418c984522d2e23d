package io.github.sparkmixpanel.query.sql;

import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.query.Decimals;
import io.github.sparkmixpanel.query.Operand;
import io.github.sparkmixpanel.support.json.IsoTime;
import java.util.stream.Stream;

/** Reads the values in a SQL predicate: strings, numbers, TRUE, FALSE and {@code DATE '…'}. */
final class SqlLiterals {
  private SqlLiterals() {}

  static boolean isNext(SqlTokens tokens) {
    SqlTokens.Kind kind = tokens.peek().kind();
    return kind == SqlTokens.Kind.STRING
        || kind == SqlTokens.Kind.NUMBER
        || Stream.of("true", "false", "null").anyMatch(tokens::sees)
        || (tokens.sees("date") && tokens.peekSecond().kind() == SqlTokens.Kind.STRING);
  }

  static Operand take(SqlTokens tokens) {
    if (tokens.sees("null")) {
      throw new BadValueException("nothing equals NULL; write IS NULL or IS NOT NULL");
    }
    if (!isNext(tokens)) {
      throw tokens.expected("a 'string', a number, TRUE, FALSE or DATE '2025-01-31'");
    }
    boolean isDate = tokens.accept("date");
    SqlTokens.Token token = tokens.take();
    String text = token.text();
    if (isDate) {
      return new Operand.Day(
          IsoTime.parseDate(text)
              .orElseThrow(() -> invalid(text, "a real day, written as 2025-01-31")));
    }
    return switch (token.kind()) {
      case STRING -> new Operand.Text(text);
      case NUMBER ->
          new Operand.Amount(
              Decimals.parse(text).orElseThrow(() -> invalid(text, "a usable number")));
      default -> new Operand.Flag(text.equalsIgnoreCase("true"));
    };
  }

  private static BadValueException invalid(String text, String expected) {
    return new BadValueException(Option.quote(text) + " is not " + expected);
  }
}
