package io.github.sparkmixpanel.spark.read.duckdb;

import io.github.sparkmixpanel.store.sql.SqlType;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.aggregate.Avg;
import org.apache.spark.sql.connector.expressions.aggregate.Count;
import org.apache.spark.sql.connector.expressions.aggregate.CountStar;
import org.apache.spark.sql.connector.expressions.aggregate.Max;
import org.apache.spark.sql.connector.expressions.aggregate.Min;
import org.apache.spark.sql.connector.expressions.aggregate.Sum;
import org.apache.spark.sql.types.DecimalType;

/** Translates the aggregates for which DuckDB is sure to give Spark's result. */
final class SqlAggregates {
  private static final SqlType BIGINT = new SqlType.Named("BIGINT");
  private static final SqlType DOUBLE = new SqlType.Named("DOUBLE");

  /** Spark averages in a DOUBLE, which adds whole numbers exactly up to here. */
  private static final double EXACT_IN_A_DOUBLE = 0x1p53;

  private final DuckDbSource source;
  private final Map<String, Double> largestSums = new HashMap<>();

  SqlAggregates(DuckDbSource source) {
    this.source = source;
  }

  /** Leaves out floats: 0.0 equals -0.0, and the two engines may keep different ones. */
  Optional<SqlValue> key(Expression column) {
    return source.column(column).filter(value -> value.isScalar() && !value.isFloating());
  }

  Optional<SqlValue> function(Expression function) {
    if (function instanceof CountStar) {
      return Optional.of(new SqlValue("count(*)", "count(*)", BIGINT));
    } else if (function instanceof Count count) {
      return (count.isDistinct() ? key(count.column()) : source.column(count.column()))
          .map(value -> call("count", count.isDistinct(), value, BIGINT));
    } else if (function instanceof Min min) {
      return key(min.column()).map(value -> call("min", false, value, value.stored()));
    } else if (function instanceof Max max) {
      return key(max.column()).map(value -> call("max", false, value, value.stored()));
    } else if (function instanceof Sum sum) {
      return key(sum.column()).flatMap(value -> sum(value, sum.isDistinct()));
    } else if (function instanceof Avg avg) {
      return key(avg.column())
          .filter(value -> value.isInteger() && staysBelow(value, EXACT_IN_A_DOUBLE))
          .map(value -> average(value, avg.isDistinct()));
    }
    return Optional.empty();
  }

  /**
   * Takes only what stays the same when Spark aggregates it again. A count would become a sum,
   * which is null for no rows, and Spark would first cast a sum of decimals back to its column's
   * type.
   */
  Optional<SqlValue> repeatable(Expression function) {
    boolean isRepeatable =
        function instanceof Min
            || function instanceof Max
            || (function instanceof Sum sum
                && source.column(sum.column()).filter(SqlValue::isInteger).isPresent());
    return isRepeatable ? function(function) : Optional.empty();
  }

  /**
   * Takes only a sum that cannot overflow. Spark would wrap, fail or give null, and does not tell a
   * source whether it is asked for {@code sum} or {@code try_sum}.
   */
  private Optional<SqlValue> sum(SqlValue value, boolean distinct) {
    SqlType type = BIGINT;
    double limit = 0x1p63;
    if (value.type() instanceof DecimalType decimal) {
      int precision = Math.min(decimal.precision() + 10, DecimalType.MAX_PRECISION());
      type = new SqlType.Named("DECIMAL(" + precision + "," + decimal.scale() + ")");
      limit = Math.pow(10, precision - decimal.scale());
    } else if (!value.isInteger()) {
      return Optional.empty();
    }
    SqlValue sum = call("sum", distinct, value, type);
    return staysBelow(value, limit)
        ? Optional.of(new SqlValue(sum.name(), sum.sql() + "::" + type.sql(), type))
        : Optional.empty();
  }

  /** DuckDB's own avg divides with more digits, and so may round otherwise. */
  private static SqlValue average(SqlValue value, boolean distinct) {
    return new SqlValue(
        call("avg", distinct, value, DOUBLE).name(),
        "(%s::BIGINT::DOUBLE / %s)"
            .formatted(
                call("sum", distinct, value, BIGINT).sql(),
                call("count", distinct, value, BIGINT).sql()),
        DOUBLE);
  }

  /** The factor leaves room for the rounding of the bound itself. */
  private boolean staysBelow(SqlValue column, double limit) {
    return 2 * largestSums.computeIfAbsent(column.name(), source::largestSum) < limit;
  }

  private static SqlValue call(String function, boolean distinct, SqlValue value, SqlType type) {
    String start = function + (distinct ? "(DISTINCT " : "(");
    return new SqlValue(start + value.name() + ")", start + value.sql() + ")", type);
  }
}
