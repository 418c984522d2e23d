package io.github.sparkmixpanel.spark.read.duckdb;

import io.github.sparkmixpanel.spark.compat.CatalystValues;
import io.github.sparkmixpanel.spark.read.filter.Comparison;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.Filter;

/** A Spark filter as a DuckDB condition that keeps every row it keeps. Values stay parameters. */
record SqlFilter(String sql, List<Object> parameters) implements Serializable {
  private static final int MAX_LISTED_VALUES = 1000;

  static Optional<SqlFilter> of(Filter filter, List<SqlColumn> columns) {
    return Comparison.bound(
        filter,
        comparison -> of(comparison, columns),
        (a, b) -> a.join("AND", b),
        (a, b) -> a.join("OR", b));
  }

  SqlFilter join(String operator, SqlFilter other) {
    return new SqlFilter(
        "(" + sql + " " + operator + " " + other.sql + ")",
        Stream.concat(parameters.stream(), other.parameters.stream()).toList());
  }

  private static Optional<SqlFilter> of(Comparison comparison, List<SqlColumn> columns) {
    List<Object> values =
        comparison.values().stream().flatMap(literal -> parameter(literal).stream()).toList();
    return SqlColumn.find(columns, comparison.column())
        .filter(
            column ->
                values.size() == comparison.values().size() && values.size() <= MAX_LISTED_VALUES)
        .filter(column -> comparison.operator() != Comparison.Operator.IN || !values.isEmpty())
        .filter(column -> values.stream().noneMatch(value -> mayMeetInfinity(column, value)))
        .flatMap(
            column ->
                placeholder(column.type().sql(), comparison.operator())
                    .map(
                        mark ->
                            condition(
                                Sql.name(column.name()), comparison.operator(), values, mark)));
  }

  private static SqlFilter condition(
      String column, Comparison.Operator operator, List<Object> values, String mark) {
    String test =
        switch (operator) {
          case IN -> "IN (" + String.join(", ", Collections.nCopies(values.size(), mark)) + ")";
          case NOT_NULL -> "IS NOT NULL";
          case NOT_EQUAL -> "<> " + mark;
          case LESS -> "< " + mark;
          case AT_MOST -> "<= " + mark;
          case GREATER -> "> " + mark;
          case AT_LEAST -> ">= " + mark;
        };
    return new SqlFilter(column + " " + test, values);
  }

  /** Text is compared for equality only, because a column's collation may order it otherwise. */
  private static Optional<String> placeholder(String type, Comparison.Operator operator) {
    if (operator == Comparison.Operator.NOT_NULL) {
      return Optional.of("");
    }
    return switch (type.replaceFirst("\\(.*", "")) {
      case "VARCHAR" -> Optional.of("?").filter(mark -> operator == Comparison.Operator.IN);
      case "BOOLEAN", "TINYINT", "SMALLINT", "INTEGER", "BIGINT", "DOUBLE", "DECIMAL" ->
          Optional.of("?");
      case "DATE" -> Optional.of("DATE '1970-01-01' + ?::INTEGER");
      case "TIMESTAMP" -> Optional.of("make_timestamp(?::BIGINT)");
      default -> Optional.empty();
    };
  }

  /** Spark compares the time that an infinity is read as; DuckDB would compare the infinity. */
  private static boolean mayMeetInfinity(SqlColumn column, Object value) {
    return switch (column.type().sql()) {
      case "DATE" -> !Infinities.DAYS.surround(value);
      case "TIMESTAMP" -> !Infinities.MICROS.surround(value);
      default -> false;
    };
  }

  private static Optional<Object> parameter(Object literal) {
    boolean plain =
        literal instanceof String || literal instanceof Number || literal instanceof Boolean;
    return plain ? Optional.of(literal) : CatalystValues.toInternal(literal);
  }
}
