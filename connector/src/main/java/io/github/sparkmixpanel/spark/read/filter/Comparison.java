package io.github.sparkmixpanel.spark.read.filter;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualNullSafe;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.IsNotNull;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import org.jspecify.annotations.Nullable;

/**
 * A filter that compares one top-level column with literals, none of them null.
 *
 * @param values one, or for {@code IN} any number, or for {@code NOT_NULL} none
 */
public record Comparison(String column, Operator operator, List<Object> values) {
  /** How the column is compared. Equality is {@code IN} with one value. */
  public enum Operator {
    IN,
    NOT_EQUAL,
    LESS,
    AT_MOST,
    GREATER,
    AT_LEAST,
    NOT_NULL
  }

  private static final Pattern QUOTED = Pattern.compile("`(?:[^`]|``)*+`");

  public static Optional<Comparison> of(Filter filter) {
    if (filter instanceof EqualTo equal) {
      return of(equal.attribute(), Operator.IN, equal.value());
    } else if (filter instanceof EqualNullSafe equal) {
      return of(equal.attribute(), Operator.IN, equal.value());
    } else if (filter instanceof In in) {
      return of(
          in.attribute(), Operator.IN, Stream.of(in.values()).filter(Objects::nonNull).toList());
    } else if (filter instanceof Not not && not.child() instanceof EqualTo equal) {
      return of(equal.attribute(), Operator.NOT_EQUAL, equal.value());
    } else if (filter instanceof LessThan less) {
      return of(less.attribute(), Operator.LESS, less.value());
    } else if (filter instanceof LessThanOrEqual atMost) {
      return of(atMost.attribute(), Operator.AT_MOST, atMost.value());
    } else if (filter instanceof GreaterThan greater) {
      return of(greater.attribute(), Operator.GREATER, greater.value());
    } else if (filter instanceof GreaterThanOrEqual atLeast) {
      return of(atLeast.attribute(), Operator.AT_LEAST, atLeast.value());
    } else if (filter instanceof IsNotNull notNull) {
      return of(notNull.attribute(), Operator.NOT_NULL, List.of());
    }
    return Optional.empty();
  }

  /**
   * Derives a bound that every row passing the filter obeys, from the bounds of its comparisons.
   * Empty means that nothing is known.
   */
  public static <T> Optional<T> bound(
      Filter filter,
      Function<Comparison, Optional<T>> leaf,
      BinaryOperator<T> both,
      BinaryOperator<T> either) {
    if (filter instanceof And and) {
      return Stream.of(and.left(), and.right())
          .flatMap(side -> bound(side, leaf, both, either).stream())
          .reduce(both);
    }
    if (filter instanceof Or or) {
      Optional<T> right = bound(or.right(), leaf, both, either);
      return bound(or.left(), leaf, both, either)
          .flatMap(left -> right.map(other -> either.apply(left, other)));
    }
    return of(filter).flatMap(leaf);
  }

  public Object value() {
    return values.get(0);
  }

  private static Optional<Comparison> of(String attribute, Operator op, @Nullable Object value) {
    return value == null ? Optional.empty() : of(attribute, op, List.of(value));
  }

  /** Spark puts an odd name in backticks, and joins the parts of a nested one with dots. */
  private static Optional<Comparison> of(String attribute, Operator op, List<Object> values) {
    if (QUOTED.matcher(attribute).matches()) {
      String name = attribute.substring(1, attribute.length() - 1).replace("``", "`");
      return Optional.of(new Comparison(name, op, values));
    }
    return attribute.contains(".")
        ? Optional.empty()
        : Optional.of(new Comparison(attribute, op, values));
  }
}
