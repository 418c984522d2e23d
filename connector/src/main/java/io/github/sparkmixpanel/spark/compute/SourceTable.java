package io.github.sparkmixpanel.spark.compute;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.compute.source.SourceColumn;
import io.github.sparkmixpanel.query.compute.source.SourceColumn.Kind;
import io.github.sparkmixpanel.query.compute.source.SourceSchema;
import io.github.sparkmixpanel.spark.compat.LogicalPlans;
import io.github.sparkmixpanel.spark.read.column.PropertyFields;
import io.github.sparkmixpanel.spark.scan.MixpanelTable;
import io.github.sparkmixpanel.support.Lists;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalog.Catalog;
import org.apache.spark.sql.catalog.Table;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;

/**
 * A frame that a report reads.
 *
 * @param name empty for a frame that no option named
 */
record SourceTable(Dataset<Row> frame, String option, Optional<String> name) {
  static SourceTable named(String table, String option, SparkSession spark) {
    try {
      Dataset<Row> frame = spark.table(table);
      return new SourceTable(frame, option, Optional.of(inFull(table, spark.catalog())));
    } catch (AnalysisException missing) {
      throw new ConfigException(
          "Option '%s' is %s: name a table or view of this Spark session (%s)"
              .formatted(
                  option,
                  Option.quote(table),
                  String.valueOf(missing.getMessage()).lines().findFirst().orElse("")),
          missing);
    }
  }

  /**
   * Looks the name up again, since a frame holds a list of its table's files. A view stays as it
   * was, as in any frame, unless it is to be followed and still exists.
   */
  SourceTable renewed(boolean followsViews) {
    SparkSession spark = frame.sparkSession();
    return name.filter(table -> !isView() || (followsViews && spark.catalog().tableExists(table)))
        .map(table -> named(table, option, spark))
        .orElse(this);
  }

  SourceSchema schema() {
    if (frame.isStreaming()) {
      throw new ConfigException(
          "Option '%s' is a stream: name the table that it writes.".formatted(option));
    }
    return new SourceSchema(option, columnsOf(frame.schema(), List.of()));
  }

  /** Returns the column of days that a sync has noted in its table. */
  Optional<String> syncedDateColumn() {
    boolean hasDates =
        Stream.of(frame.schema().fields()).anyMatch(field -> field.dataType() instanceof DateType);
    return name.filter(any -> hasDates && !isView() && !isOfFiles())
        .flatMap(
            table ->
                frame.sparkSession().sql("SHOW TBLPROPERTIES " + table).collectAsList().stream()
                    .filter(
                        property -> property.getString(0).equals(SyncOptions.DATE_COLUMN_PROPERTY))
                    .map(property -> property.getString(1))
                    .findFirst());
  }

  /** Returns whether reading it twice would cost requests. */
  boolean isDownload() {
    return LogicalPlans.analyzed(frame)
        .walk()
        .flatMap(node -> Lists.only(MixpanelTable.class, node.table().stream().toList()).stream())
        .anyMatch(table -> table.idScope().isPresent());
  }

  private boolean isView() {
    return LogicalPlans.analyzed(frame)
        .walk()
        .anyMatch(node -> node.name().equals("View") || !node.isReadable());
  }

  /** A name such as {@code parquet.`/data`} has no properties to show. */
  private boolean isOfFiles() {
    return !frame.sparkSession().catalog().tableExists(name.orElseThrow());
  }

  /** A later {@code USE} must not change what the name means. */
  private static String inFull(String name, Catalog catalog) throws AnalysisException {
    if (!catalog.tableExists(name)) {
      return name;
    }
    Table table = catalog.getTable(name);
    return table.isTemporary()
        ? name
        : Stream.of(List.of(table.catalog()), List.of(table.namespace()), List.of(table.name()))
            .flatMap(List::stream)
            .map(part -> "`" + part.replace("`", "``") + "`")
            .collect(joining("."));
  }

  private static List<SourceColumn> columnsOf(StructType struct, List<String> above) {
    return Lists.map(
        List.of(struct.fields()),
        field -> {
          List<String> path = Lists.plus(above, List.of(field.name()));
          return new SourceColumn(
              path,
              PropertyFields.presentPropertyOf(field),
              kindOf(field.dataType()),
              field.dataType().sql(),
              field.dataType() instanceof StructType inner ? columnsOf(inner, path) : List.of());
        });
  }

  private static Kind kindOf(DataType type) {
    if (type instanceof MapType map) {
      return map.valueType() instanceof StringType ? Kind.MAP_OF_TEXT : Kind.MAP;
    }
    return switch (type.typeName().replaceFirst("\\W.*", "")) {
      case "string", "varchar", "char" -> Kind.TEXT;
      case "byte", "short", "integer", "long" -> Kind.WHOLE_NUMBER;
      case "float", "double", "decimal" -> Kind.NUMBER;
      case "timestamp" -> Kind.INSTANT;
      case "timestamp_ntz" -> Kind.WALL_CLOCK;
      case "date" -> Kind.DATE;
      case "struct" -> Kind.STRUCT;
      default -> Kind.OTHER;
    };
  }
}
