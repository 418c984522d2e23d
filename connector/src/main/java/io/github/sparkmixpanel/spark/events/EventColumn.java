package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.option.Spelling;
import java.util.Arrays;
import java.util.Locale;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns that every read of events has. */
enum EventColumn {
  EVENT_ID(DataTypes.StringType, false),
  EVENT_NAME(DataTypes.StringType, false),
  EVENT_TIME(DataTypes.TimestampType, false),
  DISTINCT_ID(DataTypes.StringType, true),
  INSERT_ID(DataTypes.StringType, true),
  PROPERTIES(DataTypes.StringType, false);

  @SuppressWarnings("ImmutableEnumChecker") // Spark's types are immutable, but not marked so.
  private final StructField field;

  EventColumn(DataType type, boolean nullable) {
    field = DataTypes.createStructField(Spelling.of(this), type, nullable);
  }

  static StructType schema() {
    return DataTypes.createStructType(Arrays.stream(values()).map(c -> c.field).toList());
  }

  static EventColumn named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }
}
