package io.github.sparkmixpanel.spark.read.report;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultType;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.read.column.ScalarCoercions;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Gives a result's columns and values the forms that Spark uses. */
public final class SparkValues {
  private SparkValues() {}

  private static StructType schema(List<ResultColumn> columns) {
    return DataTypes.createStructType(
        columns.stream()
            .map(column -> DataTypes.createStructField(column.name(), type(column.type()), true))
            .toList());
  }

  /** Returns a report's schema, which the user's must be the start of. */
  static StructType schemaFor(
      Resource resource, List<ResultColumn> all, @Nullable StructType userSchema) {
    // A catalog keeps a table's schema, and a later release may add columns at the end.
    int width = userSchema == null ? all.size() : Math.min(all.size(), userSchema.fields().length);
    StructType schema = schema(all.subList(0, width));
    if (userSchema != null && !userSchema.catalogString().equals(schema.catalogString())) {
      throw new ConfigException(
          ("The schema given for resource %s is (%s), but its columns follow from its options and are (%s)."
                  + " Leave the schema out, and select or cast after load().")
              .formatted(Spelling.of(resource), userSchema.toDDL(), schema(all).toDDL()));
    }
    return schema;
  }

  public static InternalRow row(List<@Nullable Object> values) {
    return new GenericInternalRow(internal(values));
  }

  private static DataType type(ResultType type) {
    return switch (type) {
      case STRING -> DataTypes.StringType;
      case INT -> DataTypes.IntegerType;
      case BIGINT -> DataTypes.LongType;
      case DOUBLE -> DataTypes.DoubleType;
      case BOOLEAN -> DataTypes.BooleanType;
      case DATE -> DataTypes.DateType;
      case TIMESTAMP -> DataTypes.TimestampType;
      case TIMESTAMP_NTZ -> DataTypes.TimestampNTZType;
      case STRING_ARRAY -> DataTypes.createArrayType(DataTypes.StringType);
    };
  }

  private static Object[] internal(List<? extends @Nullable Object> values) {
    return values.stream().map(SparkValues::internalValue).toArray();
  }

  private static @Nullable Object internalValue(@Nullable Object value) {
    if (value instanceof String text) {
      return UTF8String.fromString(text);
    }
    if (value instanceof LocalDate date) {
      return Math.toIntExact(date.toEpochDay());
    }
    if (value instanceof Instant instant) {
      return ScalarCoercions.micros(instant);
    }
    if (value instanceof LocalDateTime time) {
      return ScalarCoercions.micros(time.toInstant(ZoneOffset.UTC));
    }
    return value instanceof List<?> items ? new GenericArrayData(internal(items)) : value;
  }
}
