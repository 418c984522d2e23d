package io.github.sparkmixpanel.spark.read.duckdb;

import io.github.sparkmixpanel.spark.read.filter.Comparison;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualNullSafe;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.IsNotNull;
import org.apache.spark.sql.sources.IsNull;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import org.apache.spark.sql.sources.StringContains;
import org.apache.spark.sql.sources.StringEndsWith;
import org.apache.spark.sql.sources.StringStartsWith;

/** A DuckDB condition that is true, false or null just when a Spark filter is. */
record SqlFilter(String sql, List<Object> parameters) implements Serializable {
  static final SqlFilter ALL = new SqlFilter("true", List.of());

  static Optional<SqlFilter> of(Filter filter, DuckDbSource source) {
    if (filter instanceof And and) {
      return join(of(and.left(), source), "AND", of(and.right(), source));
    } else if (filter instanceof Or or) {
      return join(of(or.left(), source), "OR", of(or.right(), source));
    } else if (filter instanceof Not not) {
      return of(not.child(), source).map(child -> child.inside("(NOT (%s))"));
    } else if (filter instanceof IsNull isNull) {
      return of(new Not(new IsNotNull(isNull.attribute())), source);
    } else if (filter instanceof EqualNullSafe equal) {
      return of(new EqualTo(equal.attribute(), equal.value()), source)
          .map(test -> test.inside("coalesce(%s, false)"));
    } else if (filter instanceof StringStartsWith start) {
      return text("starts_with", start.attribute(), start.value(), source);
    } else if (filter instanceof StringEndsWith end) {
      return text("ends_with", end.attribute(), end.value(), source);
    } else if (filter instanceof StringContains part) {
      return text("contains", part.attribute(), part.value(), source);
    } else if (filter instanceof In in && Arrays.asList(in.values()).contains(null)) {
      return Optional.empty();
    }
    return Comparison.of(filter)
        .flatMap(test -> Operands.of(test, source).map(sides -> compare(test.operator(), sides)));
  }

  SqlFilter join(String operator, SqlFilter other) {
    return new SqlFilter(
        "(" + sql + " " + operator + " " + other.sql + ")",
        Stream.concat(parameters.stream(), other.parameters.stream()).toList());
  }

  private SqlFilter inside(String template) {
    return new SqlFilter(template.formatted(sql), parameters);
  }

  private static Optional<SqlFilter> join(
      Optional<SqlFilter> left, String operator, Optional<SqlFilter> right) {
    return left.flatMap(one -> right.map(other -> one.join(operator, other)));
  }

  private static Optional<SqlFilter> text(
      String function, String attribute, String part, DuckDbSource source) {
    return Comparison.of(new EqualTo(attribute, part))
        .flatMap(test -> Operands.of(test, source))
        .map(
            sides ->
                new SqlFilter(
                    "%s(%s, %s)".formatted(function, sides.column(), sides.marks()),
                    sides.parameters()));
  }

  private static SqlFilter compare(Comparison.Operator operator, Operands sides) {
    String test =
        switch (operator) {
          case IN -> "IN (" + sides.marks() + ")";
          case NOT_NULL -> "IS NOT NULL";
          case NOT_EQUAL -> "<> " + sides.marks();
          case LESS -> "< " + sides.marks();
          case AT_MOST -> "<= " + sides.marks();
          case GREATER -> "> " + sides.marks();
          case AT_LEAST -> ">= " + sides.marks();
        };
    return new SqlFilter(sides.column() + " " + test, sides.parameters());
  }
}
