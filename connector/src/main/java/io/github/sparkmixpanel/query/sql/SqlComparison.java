package io.github.sparkmixpanel.query.sql;

import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Combinator;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.FilterSubject;
import io.github.sparkmixpanel.query.Filters;
import io.github.sparkmixpanel.query.Operand;
import io.github.sparkmixpanel.query.Operator;
import io.github.sparkmixpanel.query.PropertyFilter;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.IsoTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Parses one comparison of a SQL predicate, such as {@code amount > 50}. */
final class SqlComparison {
  /** Each comparison, and the one that means the same with its sides swapped. */
  private static final Map<String, String> MIRRORED =
      Map.of(
          "=", "=", "==", "=", "!=", "!=", "<>", "!=", "<", ">", "<=", ">=", ">", "<", ">=", "<=");

  private final SqlTokens tokens;
  private final SqlTokens.Token first;
  private boolean negated;

  SqlComparison(SqlTokens tokens, boolean negated) {
    this.tokens = tokens;
    this.first = tokens.peek();
    this.negated = negated;
  }

  Filters parse() {
    List<PropertyFilter> alternatives = alternatives();
    Combinator combinator = negated || alternatives.size() == 1 ? Combinator.ALL : Combinator.ANY;
    return new Filters(
        Lists.map(alternatives, test -> negated ? opposite(test) : test), combinator);
  }

  /** Only IN gives more than one. */
  private List<PropertyFilter> alternatives() {
    if (SqlLiterals.isNext(tokens)) {
      Operand value = SqlLiterals.take(tokens);
      String symbol = mirrored(symbol().orElseThrow(() -> tokens.expected("a comparison")));
      return List.of(compare(subject(), symbol, value));
    }
    FilterSubject subject = subject();
    Optional<String> symbol = symbol();
    if (symbol.isPresent()) {
      return List.of(compare(subject, symbol.get(), SqlLiterals.take(tokens)));
    }
    if (tokens.accept("is")) {
      negated ^= tokens.accept("not");
      return List.of(subject.test(nullOrTruth(), new Operand.None()));
    }
    boolean not = tokens.accept("not");
    negated ^= not;
    if (tokens.accept("in")) {
      return in(subject);
    }
    if (tokens.accept("between")) {
      return List.of(between(subject));
    }
    if (tokens.accept("like")) {
      return List.of(like(subject));
    }
    if (not || !isAtBoundary()) {
      throw tokens.expected("=, !=, <, <=, >, >=, IN, BETWEEN, LIKE or IS");
    }
    return List.of(subject.test(Operator.IS_TRUE, new Operand.None()));
  }

  private FilterSubject subject() {
    String name = name();
    boolean ofUser = name.equalsIgnoreCase("user") && tokens.accept(".");
    FilterSubject subject = ofUser ? Filter.onUser(name()) : Filter.on(name);
    if (tokens.accept("(")) {
      throw refusal("Mixpanel's filters have no functions; use a custom property");
    }
    if (tokens.accept("[")) {
      throw refusal("a report takes SQL such as plan = 'pro', not an export's expression");
    }
    if (tokens.accept(".")) {
      throw refusal("only user. can come before a name; put a name with a dot in backticks");
    }
    return subject;
  }

  private String name() {
    SqlTokens.Kind kind = tokens.peek().kind();
    if ((kind != SqlTokens.Kind.WORD && kind != SqlTokens.Kind.QUOTED_NAME)
        || isAtBoundary()
        || SqlLiterals.isNext(tokens)) {
      throw tokens.expected("a property (put an odd name in backticks)");
    }
    return tokens.take().text();
  }

  /** Takes a comparison, and gives it in its usual spelling. */
  private Optional<String> symbol() {
    return MIRRORED.keySet().stream()
        .filter(tokens::accept)
        .findFirst()
        .map(s -> mirrored(mirrored(s)));
  }

  private Operator nullOrTruth() {
    if (tokens.accept("null")) {
      return Operator.IS_NOT_SET;
    }
    boolean isTrue = tokens.accept("true");
    if (!isTrue && !tokens.accept("false")) {
      throw tokens.expected("NULL, TRUE or FALSE");
    }
    if (negated) {
      throw refusal(
          "the negation also holds without the property, and Mixpanel has no such filter; write = "
              + !isTrue);
    }
    return isTrue ? Operator.IS_TRUE : Operator.IS_FALSE;
  }

  private PropertyFilter compare(FilterSubject subject, String symbol, Operand value) {
    if (symbol.endsWith("=") && !symbol.matches("[<>]=")) {
      negated ^= symbol.equals("!=");
      return equalTo(subject, value);
    }
    Operand ordered = ordered(value);
    if (ordered instanceof Operand.Day day) {
      // Mixpanel has only `before` and `since`, and compares whole days.
      boolean fromNextDay = symbol.equals(">") || symbol.equals("<=");
      return subject.test(
          symbol.startsWith("<") ? Operator.BEFORE : Operator.SINCE,
          fromNextDay ? new Operand.Day(day.date().plusDays(1)) : day);
    }
    return subject.test(
        switch (symbol) {
          case "<" -> Operator.LESS_THAN;
          case "<=" -> Operator.AT_MOST;
          case ">" -> Operator.GREATER_THAN;
          default -> Operator.AT_LEAST;
        },
        ordered);
  }

  private static PropertyFilter equalTo(FilterSubject subject, Operand value) {
    if (value instanceof Operand.Text text) {
      return subject.test(Operator.EQUALS, new Operand.Texts(List.of(text.text())));
    }
    if (value instanceof Operand.Flag flag) {
      return subject.test(flag.value() ? Operator.IS_TRUE : Operator.IS_FALSE, new Operand.None());
    }
    return value instanceof Operand.Day
        ? subject.test(Operator.ON, value)
        : subject.test(Operator.BETWEEN, new Operand.Range(value, value));
  }

  private List<PropertyFilter> in(FilterSubject subject) {
    tokens.expect("(");
    List<Operand> values = new ArrayList<>();
    do {
      values.add(SqlLiterals.take(tokens));
    } while (tokens.accept(","));
    tokens.expect(")");
    List<String> texts = Lists.map(Lists.only(Operand.Text.class, values), Operand.Text::text);
    return texts.size() == values.size()
        ? List.of(subject.test(Operator.EQUALS, new Operand.Texts(texts)))
        : Lists.map(values, value -> equalTo(subject, value));
  }

  private PropertyFilter between(FilterSubject subject) {
    Operand low = SqlLiterals.take(tokens);
    tokens.expect("and");
    Operand high = ordered(SqlLiterals.take(tokens));
    boolean ofDates = high instanceof Operand.Day;
    if (ofDates != ordered(low) instanceof Operand.Day) {
      throw refusal("give two numbers or two dates");
    }
    return subject.test(
        ofDates ? Operator.DATE_BETWEEN : Operator.BETWEEN, new Operand.Range(ordered(low), high));
  }

  private PropertyFilter like(FilterSubject subject) {
    if (!(SqlLiterals.take(tokens) instanceof Operand.Text pattern)) {
      throw refusal("give LIKE a pattern in quotes");
    }
    return LikePattern.filter(subject, pattern.text())
        .orElseThrow(
            () ->
                refusal(
                    "Mixpanel has only % at the start or the end; write \\_ and \\% for the"
                        + " characters themselves"));
  }

  /** Returns a number or a date. A string counts only if it spells a date. */
  private Operand ordered(Operand value) {
    if (value instanceof Operand.Amount || value instanceof Operand.Day) {
      return value;
    }
    return IsoTime.parseDate(value.toJson().asString())
        .map(Operand.Day::new)
        .orElseThrow(() -> refusal("Mixpanel orders only numbers, and dates such as '2025-01-31'"));
  }

  private PropertyFilter opposite(PropertyFilter test) {
    return test.with(
        test.operator()
            .opposite()
            .orElseThrow(() -> refusal("Mixpanel cannot negate " + Spelling.of(test.operator()))),
        test.operand());
  }

  private boolean isAtBoundary() {
    return tokens.peek().kind() == SqlTokens.Kind.END
        || Stream.of("and", "or", ")").anyMatch(tokens::sees);
  }

  private BadValueException refusal(String reason) {
    return new BadValueException("in " + Option.quote(tokens.since(first)) + ", " + reason);
  }

  private static String mirrored(String symbol) {
    return MIRRORED.getOrDefault(symbol, symbol);
  }
}
