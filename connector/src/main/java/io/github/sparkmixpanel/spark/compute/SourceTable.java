package io.github.sparkmixpanel.spark.compute;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.query.parse.QuerySetting;
import io.github.sparkmixpanel.spark.read.column.PropertyFields;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/**
 * A frame that a report reads, and how to get properties out of it. A column stands in for the
 * property of its name.
 *
 * @param option the one that named it, for messages
 */
record SourceTable(Dataset<Row> frame, String option) {
  /** The properties that the connector's own columns hold. */
  private static final Map<String, String> COLUMN_OF =
      Map.of("$insert_id", "insert_id", "$distinct_id", "distinct_id", "$last_seen", "last_seen");

  static SourceTable named(String table, QuerySetting<String> setting, SparkSession spark) {
    String option = setting.option().name();
    try {
      return new SourceTable(spark.table(table), option);
    } catch (Exception missing) { // Scala throws the checked AnalysisException undeclared.
      if (!(missing instanceof AnalysisException)) {
        throw missing;
      }
      throw new ConfigException(
          "Option '%s' is %s: name a table or view of this Spark session (%s)"
              .formatted(
                  option,
                  Option.quote(table),
                  String.valueOf(missing.getMessage()).lines().findFirst().orElse("")),
          missing);
    }
  }

  SourceTable with(Dataset<Row> other) {
    return new SourceTable(other, option);
  }

  Optional<StructField> field(String name) {
    return Stream.of(frame.schema().fields())
        .filter(field -> field.name().equalsIgnoreCase(name))
        .findFirst();
  }

  StructField require(String name) {
    return field(name)
        .orElseThrow(
            () ->
                new ConfigException(
                    "Option '%s' has no column %s, but only %s. Add it in a view."
                        .formatted(option, name, List.of(frame.columns()))));
  }

  Column text(String name) {
    return column(require(name)).cast(DataTypes.StringType);
  }

  boolean has(String property) {
    return typed(property).isPresent() || field(ScanColumns.PROPERTIES).isPresent();
  }

  /**
   * Takes each property with the option that needs it. Without it, every value would be undefined.
   */
  void requireAll(Map<String, String> properties) {
    if (frame.isStreaming()) {
      throw new ConfigException(
          "Option '%s' is a stream: name the table that it writes.".formatted(option));
    }
    properties.forEach(
        (property, neededBy) -> {
          if (!has(property)) {
            throw new ConfigException(
                "Option '%s' needs the property %s, but %s has no column of that name, nor properties. Add one, or use engine = mixpanel."
                    .formatted(neededBy, Option.quote(property), option));
          }
        });
  }

  /** Returns a JSON object of those properties that have columns of their own. */
  Column typedAsJson(Collection<String> properties) {
    Column[] own =
        properties.stream()
            .flatMap(name -> typed(name).map(field -> column(field).as(name)).stream())
            .toArray(Column[]::new);
    return own.length == 0 ? nullText() : toJson(functions.struct(own));
  }

  /** Returns a JSON object of the others. */
  Column pickedAsJson(Collection<String> properties) {
    List<String> others =
        properties.stream().filter(name -> typed(name).isEmpty()).distinct().toList();
    Optional<StructField> all = field(ScanColumns.PROPERTIES).filter(any -> !others.isEmpty());
    if (all.isEmpty()) {
      return nullText();
    }
    DataType type = all.get().dataType();
    boolean valuesAreText = type instanceof MapType map && map.valueType() instanceof StringType;
    return functions
        .udf(new PropertyPicker(others, valuesAreText), DataTypes.StringType)
        .apply(type instanceof StringType ? column(all.get()) : toJson(column(all.get())));
  }

  /** Returns one property as text, and a list as its JSON. */
  Column textOf(String property) {
    Column object =
        typed(property).isPresent()
            ? typedAsJson(List.of(property))
            : pickedAsJson(List.of(property));
    DataType members = DataTypes.createMapType(DataTypes.StringType, DataTypes.StringType);
    return functions.try_element_at(functions.from_json(object, members), functions.lit(property));
  }

  static Column nullText() {
    return functions.lit(null).cast(DataTypes.StringType);
  }

  /** Property names are case-sensitive, and a column that had to be renamed remembers its own. */
  private Optional<StructField> typed(String property) {
    return Stream.of(property, COLUMN_OF.getOrDefault(property, property))
        .flatMap(
            name ->
                Stream.of(frame.schema().fields())
                    .filter(field -> PropertyFields.presentPropertyOf(field).equals(name)))
        .filter(field -> !field.name().equals(ScanColumns.PROPERTIES))
        .findFirst();
  }

  private static Column toJson(Column value) {
    return functions.to_json(value, Map.of("timeZone", "UTC"));
  }

  private static Column column(StructField field) {
    return functions.col("`" + field.name().replace("`", "``") + "`");
  }
}
