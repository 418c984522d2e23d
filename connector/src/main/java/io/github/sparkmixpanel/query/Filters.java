package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.QueryFault;
import io.github.sparkmixpanel.error.QueryValidationException;
import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.query.parse.OptionValue;
import io.github.sparkmixpanel.query.sql.SqlPredicate;
import io.github.sparkmixpanel.support.Internal;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.function.Function;

/**
 * The filters of a metric or step, joined by one combinator: Mixpanel cannot nest them.
 *
 * @param isFirstTime whether only the user's first event that passes them counts
 */
@Internal
public record Filters(List<Filter> items, Combinator combinator, boolean isFirstTime) {
  public static final Filters NONE = all();
  static final Filters FIRST_TIME = new Filters(List.of(), Combinator.ALL, true);

  public Filters(List<Filter> items, Combinator combinator) {
    this(items, combinator, false);
  }

  public static Filters all(Filter... filters) {
    return new Filters(List.of(filters), Combinator.ALL);
  }

  static Filters any(Filter... filters) {
    return new Filters(List.of(filters), Combinator.ANY);
  }

  static Filters sql(String predicate) {
    return sql(predicate, SqlPredicate::parse);
  }

  /** Reads a SQL predicate for a builder, which has no later chance to report a fault in it. */
  static <T> T sql(String predicate, Function<String, T> parser) {
    try {
      return parser.apply(predicate);
    } catch (BadValueException refused) {
      throw new QueryValidationException(
          List.of(
              OptionValue.faultOf(
                  "where", predicate, QueryFault.Code.INVALID_PREDICATE, refused.fix())));
    }
  }

  public boolean canJoinBy(Combinator other) {
    return items.size() < 2 || combinator == other;
  }

  Filters and(Filters more) {
    boolean isEitherFirstTime = isFirstTime || more.isFirstTime;
    if (items.isEmpty() || more.items.isEmpty()) {
      Filters filled = items.isEmpty() ? more : this;
      return new Filters(filled.items, filled.combinator, isEitherFirstTime);
    }
    if (!canJoinBy(Combinator.ALL) || !more.canJoinBy(Combinator.ALL)) {
      throw new ConfigException(
          "Mixpanel cannot mix AND and OR in one list of filters: move those that must all hold"
              + " to the query's where.");
    }
    return new Filters(Lists.plus(items, more.items), Combinator.ALL, isEitherFirstTime);
  }
}
