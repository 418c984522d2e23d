package io.github.sparkmixpanel.spark.write.duckdb;

import io.github.sparkmixpanel.option.DistinctNames;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.store.sql.SqlType;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.sql.types.UserDefinedType;

/** Spark's types as DuckDB stores them. */
final class DuckDbTypes {
  private static final Map<DataType, String> SCALARS =
      Map.ofEntries(
          Map.entry(DataTypes.BooleanType, "BOOLEAN"),
          Map.entry(DataTypes.ByteType, "TINYINT"),
          Map.entry(DataTypes.ShortType, "SMALLINT"),
          Map.entry(DataTypes.IntegerType, "INTEGER"),
          Map.entry(DataTypes.LongType, "BIGINT"),
          Map.entry(DataTypes.FloatType, "FLOAT"),
          Map.entry(DataTypes.DoubleType, "DOUBLE"),
          Map.entry(DataTypes.StringType, "VARCHAR"),
          Map.entry(DataTypes.BinaryType, "BLOB"),
          Map.entry(DataTypes.DateType, "DATE"),
          Map.entry(DataTypes.TimestampNTZType, "TIMESTAMP"));

  private DuckDbTypes() {}

  /**
   * Returns the type to stage a column as. It has the same internal form, but timestamps lose their
   * zone, so that DuckDB takes the UTC reading as it is.
   */
  static DataType staged(DataType type) {
    if (type instanceof ArrayType array) {
      return DataTypes.createArrayType(staged(array.elementType()));
    } else if (type instanceof MapType map) {
      return DataTypes.createMapType(staged(map.keyType()), staged(map.valueType()));
    } else if (type instanceof StructType struct) {
      return DataTypes.createStructType(
          Arrays.stream(struct.fields())
              .map(
                  field ->
                      DataTypes.createStructField(field.name(), staged(field.dataType()), true))
              .toList());
    } else if (type instanceof UserDefinedType<?> custom) {
      return staged(custom.sqlType());
    } else if (type instanceof NullType || type instanceof StringType) {
      return DataTypes.StringType;
    }
    return type instanceof TimestampType ? DataTypes.TimestampNTZType : type;
  }

  /** Returns DuckDB's form of a staged type, or empty if it has none. */
  static Optional<SqlType> sqlType(DataType staged) {
    if (staged instanceof ArrayType array) {
      return sqlType(array.elementType()).map(SqlType.ListOf::new);
    } else if (staged instanceof MapType map) {
      return sqlType(map.keyType())
          .flatMap(key -> sqlType(map.valueType()).map(value -> new SqlType.MapOf(key, value)));
    } else if (staged instanceof StructType struct) {
      return structType(struct);
    } else if (staged instanceof DecimalType decimal) {
      return Optional.of(
          new SqlType.Named("DECIMAL(" + decimal.precision() + "," + decimal.scale() + ")"));
    }
    return Optional.ofNullable(SCALARS.get(staged)).map(SqlType.Named::new);
  }

  private static Optional<SqlType> structType(StructType struct) {
    List<String> names = List.of(struct.fieldNames());
    List<SqlColumn> fields =
        Arrays.stream(struct.fields())
            .flatMap(f -> sqlType(f.dataType()).map(type -> new SqlColumn(f.name(), type)).stream())
            .toList();
    boolean storable =
        !names.isEmpty()
            && fields.size() == names.size()
            && DistinctNames.of(names, List.of()).equals(names);
    return storable ? Optional.of(new SqlType.StructOf(fields)) : Optional.empty();
  }
}
