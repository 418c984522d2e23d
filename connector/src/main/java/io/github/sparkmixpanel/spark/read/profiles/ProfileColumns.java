package io.github.sparkmixpanel.spark.read.profiles;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.spark.read.column.Coercion;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.support.json.Envelope;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** The columns that every read of profiles has, and how a profile becomes a row. */
final class ProfileColumns {
  static final String DISTINCT_ID = "distinct_id";
  static final String LAST_SEEN = "last_seen";
  static final String LAST_SEEN_PROPERTY = "$last_seen";

  /** A cohort's member can lack a profile, and so its properties. */
  static final StructField PROPERTIES =
      DataTypes.createStructField(ScanColumns.PROPERTIES, DataTypes.StringType, true);

  static final List<StructField> CORE =
      List.of(
          DataTypes.createStructField(DISTINCT_ID, DataTypes.StringType, false),
          DataTypes.createStructField(LAST_SEEN, DataTypes.TimestampType, true),
          PROPERTIES);

  private ProfileColumns() {}

  /** Returns the properties that the columns need, apart from {@code properties} itself. */
  static List<String> neededBy(ScanColumns columns) {
    Stream<String> core = Stream.of(LAST_SEEN_PROPERTY).filter(name -> columns.hasCore(LAST_SEEN));
    return Stream.concat(core, columns.properties().stream()).distinct().toList();
  }

  /**
   * The profiles must be read with the names that {@link #neededBy} gives. The supplier fills
   * {@code source_file} or {@code project_id}.
   */
  static Function<Envelope, InternalRow> newConverter(
      ScanColumns columns, Supplier<@Nullable Object> origin, RequestContext context) {
    return columns.newConverter(
        Function.identity(),
        neededBy(columns),
        column -> {
          Coercion coercion = columns.coercionTo(column, context);
          return switch (column.name()) {
            case LAST_SEEN -> profile -> coercion.apply(profile.picked(0));
            case DISTINCT_ID -> profile -> coercion.apply(profile.label());
            default -> profile -> origin.get();
          };
        },
        context);
  }
}
