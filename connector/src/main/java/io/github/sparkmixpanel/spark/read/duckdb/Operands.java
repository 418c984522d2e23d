package io.github.sparkmixpanel.spark.read.duckdb;

import io.github.sparkmixpanel.spark.compat.CatalystValues;
import io.github.sparkmixpanel.spark.read.filter.Comparison;
import io.github.sparkmixpanel.store.sql.Sql;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * The two sides of a comparison, as SQL that DuckDB compares as Spark does. Where it can, the
 * column stands bare, so that DuckDB skips row groups by their statistics.
 *
 * @param mark the SQL around each value, which stays a parameter
 */
record Operands(String column, String mark, List<Object> parameters) {
  private static final int MAX_LISTED_VALUES = 1000;

  /**
   * Spark hands over an earlier time in another calendar, from which it may not come back whole.
   */
  private static final Instant FIRST_TIME = Instant.parse("1901-01-01T00:00:00Z");

  /** From here on, Spark would compare the time that an infinity is read as. */
  private static final Instant LAST_TIME = Instant.parse("9999-12-31T00:00:00Z");

  static Optional<Operands> of(Comparison comparison, DuckDbSource source) {
    Optional<SqlValue> column = source.column(comparison.column());
    if (comparison.operator() == Comparison.Operator.NOT_NULL) {
      return column.map(value -> new Operands(value.sql(), "", List.of()));
    }
    int count = comparison.values().size();
    return column
        .filter(value -> value.isScalar() && count > 0 && count <= MAX_LISTED_VALUES)
        // In a long list, and only there, Spark tells 0.0 from -0.0.
        .filter(value -> count == 1 || !value.isFloating())
        .map(value -> of(value, parameters(comparison.values(), value.type())))
        .filter(sides -> sides.parameters.size() == count);
  }

  String marks() {
    return String.join(", ", Collections.nCopies(parameters.size(), mark));
  }

  private static Operands of(SqlValue value, List<Object> parameters) {
    String bare = Sql.name(value.name());
    return switch (value.stored().sql()) {
      case "VARCHAR" -> new Operands("(" + bare + " COLLATE \"binary\")", "?", parameters);
      case "DATE" -> new Operands(bare, "DATE '1970-01-01' + ?::INTEGER", parameters);
      case "TIMESTAMP" -> new Operands(bare, "make_timestamp(?::BIGINT)", parameters);
      default ->
          new Operands(
              value.type().equals(DataTypes.StringType)
                  ? "decode(" + value.sql() + ")"
                  : value.sql(),
              "?",
              parameters);
    };
  }

  private static List<Object> parameters(List<Object> literals, DataType type) {
    return literals.stream().flatMap(literal -> parameter(literal, type).stream()).toList();
  }

  private static Optional<Object> parameter(Object literal, DataType type) {
    if (type.equals(DataTypes.DateType)) {
      return time(literal, ChronoUnit.DAYS);
    } else if (type.equals(DataTypes.TimestampType)) {
      return time(literal, ChronoUnit.MICROS);
    }
    // The replacement character may stand for bytes that are not UTF-8.
    boolean plain =
        literal instanceof String text
            ? text.indexOf('\uFFFD') < 0
            : literal instanceof Number || literal instanceof Boolean;
    return plain ? Optional.of(literal) : Optional.empty();
  }

  private static Optional<Object> time(Object literal, ChronoUnit unit) {
    return CatalystValues.toInternal(literal)
        .filter(
            since1970 -> {
              Instant time = Instant.EPOCH.plus(((Number) since1970).longValue(), unit);
              return time.isAfter(FIRST_TIME) && time.isBefore(LAST_TIME);
            });
  }
}
