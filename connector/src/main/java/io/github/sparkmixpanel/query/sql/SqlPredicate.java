package io.github.sparkmixpanel.query.sql;

import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.query.Combinator;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.Filters;
import io.github.sparkmixpanel.query.Operand;
import io.github.sparkmixpanel.query.Operator;
import io.github.sparkmixpanel.query.PropertyFilter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns a SQL predicate into filters. Mixpanel has only a flat list of them, so NOT is pushed down
 * to the comparisons, and whatever then still nests is refused with a {@link BadValueException}.
 */
public final class SqlPredicate {
  static final int MAX_DEPTH = 64;

  public static final String NO_OR =
      "Mixpanel has no OR here, except between values of one text property; the filters of a"
          + " metric or a step can have one";

  private final SqlTokens tokens;

  private SqlPredicate(String sql) {
    tokens = new SqlTokens(sql);
  }

  public static Filters parse(String sql) {
    SqlPredicate parser = new SqlPredicate(sql);
    Filters filters = parser.junction(Combinator.ANY, false, 0);
    if (parser.tokens.peek().kind() != SqlTokens.Kind.END) {
      throw parser.tokens.expected("AND, OR or the end");
    }
    return filters;
  }

  /** Parses a predicate for a place where all filters must hold. */
  public static List<Filter> parseAll(String sql) {
    Filters filters = parse(sql);
    if (!filters.canJoinBy(Combinator.ALL)) {
      throw new BadValueException(NO_OR);
    }
    return filters.items();
  }

  /** Parses parts joined by OR, each of which is parts joined by AND. */
  private Filters junction(Combinator written, boolean negated, int depth) {
    Combinator combinator = negated ? written.opposite() : written;
    Map<String, Filters> parts = new LinkedHashMap<>();
    do {
      SqlTokens.Token first = tokens.peek();
      Filters part =
          written == Combinator.ANY
              ? junction(Combinator.ALL, negated, depth)
              : term(negated, depth);
      parts.put(tokens.since(first), part);
    } while (tokens.accept(written.sql()));
    return parts.size() == 1 ? parts.values().iterator().next() : join(parts, combinator);
  }

  private Filters term(boolean negated, int depth) {
    if (depth > MAX_DEPTH) {
      throw new BadValueException("nest parentheses and NOT at most " + MAX_DEPTH + " deep");
    }
    if (tokens.accept("not")) {
      return term(!negated, depth + 1);
    }
    if (!tokens.accept("(")) {
      return new SqlComparison(tokens, negated).parse();
    }
    Filters inner = junction(Combinator.ANY, negated, depth + 1);
    tokens.expect(")");
    return inner;
  }

  private static Filters join(Map<String, Filters> partsBySource, Combinator combinator) {
    List<Filter> items = new ArrayList<>();
    partsBySource.forEach(
        (source, part) -> {
          if (!part.canJoinBy(combinator)) {
            throw new BadValueException(
                "Mixpanel cannot mix AND and OR, as %s does with the rest"
                    .formatted(Option.quote(source)));
          }
          items.addAll(part.items());
        });
    List<Filter> merged = combinator == Combinator.ANY ? mergeEquals(items) : items;
    return new Filters(List.copyOf(merged), merged.size() > 1 ? combinator : Combinator.ALL);
  }

  /** Makes one filter of {@code a = 'x' OR a = 'y'}, which can then stand anywhere. */
  private static List<Filter> mergeEquals(List<Filter> alternatives) {
    Map<Filter, List<String>> valuesBySubject = new LinkedHashMap<>();
    for (Filter filter : alternatives) {
      if (!(filter instanceof PropertyFilter test
          && test.operator() == Operator.EQUALS
          && test.operand() instanceof Operand.Texts values)) {
        return alternatives;
      }
      valuesBySubject
          .computeIfAbsent(test.with(Operator.IS_SET, new Operand.None()), s -> new ArrayList<>())
          .addAll(values.texts());
    }
    if (valuesBySubject.size() > 1) {
      return alternatives;
    }
    List<String> all = List.copyOf(valuesBySubject.values().iterator().next());
    return List.of(
        ((PropertyFilter) alternatives.get(0)).with(Operator.EQUALS, new Operand.Texts(all)));
  }
}
