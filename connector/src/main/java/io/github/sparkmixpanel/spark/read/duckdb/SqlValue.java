package io.github.sparkmixpanel.spark.read.duckdb;

import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sql.SqlType;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * A column or an aggregate, as SQL that yields the very value that Spark gets. DuckDB then groups
 * and orders what Spark would, whatever the stored type or collation.
 *
 * @param stored the type whose {@link ColumnReader} converts the result
 */
record SqlValue(String name, String sql, SqlType stored) implements Serializable {
  private static final Set<DataType> INTEGERS =
      Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  static SqlValue of(SqlColumn column) {
    String sql = ColumnReader.of(column.type()).select().apply(Sql.name(column.name()));
    return new SqlValue(column.name(), sql, column.type());
  }

  static StructType schemaOf(List<SqlValue> values) {
    return new StructType(
        values.stream()
            .map(value -> DataTypes.createStructField(value.name, value.type(), true))
            .toArray(StructField[]::new));
  }

  DataType type() {
    return ColumnReader.of(stored).type();
  }

  boolean isScalar() {
    return stored instanceof SqlType.Named;
  }

  boolean isInteger() {
    return INTEGERS.contains(type());
  }

  boolean isExactNumber() {
    return isInteger() || type() instanceof DecimalType;
  }

  boolean isFloating() {
    return type().equals(DataTypes.DoubleType) || type().equals(DataTypes.FloatType);
  }
}
