package io.github.sparkmixpanel.spark.events;

import io.github.sparkmixpanel.option.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** The columns that every read of events has. */
enum EventColumn {
  EVENT_ID(DataTypes.StringType, false),
  EVENT_NAME(DataTypes.StringType, false),
  EVENT_TIME(DataTypes.TimestampType, false),
  DISTINCT_ID(DataTypes.StringType, true),
  INSERT_ID(DataTypes.StringType, true),
  PROPERTIES(DataTypes.StringType, false);

  /** The properties that these columns already show. */
  static final Set<String> SOURCE_PROPERTIES = Set.of("time", "distinct_id", "$insert_id");

  @SuppressWarnings("ImmutableEnumChecker") // Spark's types are immutable, but not marked so.
  private final StructField field;

  EventColumn(DataType type, boolean nullable) {
    field = DataTypes.createStructField(Spelling.of(this), type, nullable);
  }

  static List<StructField> fields() {
    return Arrays.stream(values()).map(column -> column.field).toList();
  }

  static EventColumn named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  String columnName() {
    return field.name();
  }
}
