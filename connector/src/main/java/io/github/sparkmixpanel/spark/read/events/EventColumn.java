package io.github.sparkmixpanel.spark.read.events;

import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.EventOptions.MetadataColumn;
import io.github.sparkmixpanel.spark.read.column.OriginColumns;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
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
  PROPERTIES(DataTypes.StringType, false),
  ORIGINAL_EVENT_ID(DataTypes.StringType, false),
  SOURCE_FILE(OriginColumns.SOURCE_FILE),
  PROJECT_ID(OriginColumns.PROJECT_ID);

  /** The properties that these columns already show. */
  static final Set<String> SOURCE_PROPERTIES = Set.of("time", "distinct_id", "$insert_id");

  @SuppressWarnings("ImmutableEnumChecker") // Spark's types are immutable, but not marked so.
  private final StructField field;

  EventColumn(DataType type, boolean nullable) {
    field = DataTypes.createStructField(Spelling.of(this), type, nullable);
  }

  EventColumn(StructField field) {
    this.field = field;
  }

  /** Returns the columns that {@code SELECT *} gives under these options. */
  static List<StructField> shown(Options options) {
    List<MetadataColumn> named = options.find(EventOptions.METADATA_COLUMNS).orElse(List.of());
    OriginColumns.requireFitting(
        options, EventOptions.METADATA_COLUMNS, options.has(EventOptions.FILES));
    return Stream.concat(
            EnumSet.range(EVENT_ID, PROPERTIES).stream(),
            named.stream().distinct().map(EventColumn::of))
        .map(column -> column.field)
        .toList();
  }

  /** Returns the columns that a query gets only by naming them. */
  static List<StructField> metadata(boolean isOfFiles, boolean knowsProject) {
    return isOfFiles || knowsProject
        ? List.of(ORIGINAL_EVENT_ID.field, (isOfFiles ? SOURCE_FILE : PROJECT_ID).field)
        : List.of(ORIGINAL_EVENT_ID.field);
  }

  private static EventColumn of(MetadataColumn column) {
    return valueOf(column.name());
  }

  static EventColumn named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  String columnName() {
    return field.name();
  }
}
