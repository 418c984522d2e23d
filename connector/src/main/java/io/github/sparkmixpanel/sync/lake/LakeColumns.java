package io.github.sparkmixpanel.sync.lake;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.option.ColumnList;
import io.github.sparkmixpanel.option.DistinctNames;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.store.load.TableWrite;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.sync.table.PropertyFiller;
import io.github.sparkmixpanel.sync.table.SparkSql;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import tools.jackson.databind.JsonNode;

/**
 * Gives a lake table the columns of a shape.
 *
 * @param stored the shape's columns, under the names that they have beside the date column
 */
record LakeColumns(LakeCopy copy, TableShape shape, LakeDays days, List<StructField> stored) {
  /** The typed columns for which no stored event had a value when they were last filled. */
  private static final String UNMATCHED = LakeState.PREFIX + "unmatched_columns";

  private static final Map<String, String> COLUMN_MAPPING =
      Map.of("delta.columnMapping.mode", "name");
  private static final Pattern NEEDS_MAPPING = Pattern.compile("[ ,;{}()\\n\\t=]");

  static LakeColumns of(LakeCopy copy, TableShape shape, LakeDays days) {
    StructField[] fields = shape.columns().fields();
    List<String> names =
        DistinctNames.of(
            List.of(shape.columns().fieldNames()), days.dateColumn().stream().toList());
    return new LakeColumns(
        copy,
        shape,
        days,
        IntStream.range(0, fields.length)
            .mapToObj(i -> DataTypes.createStructField(names.get(i), fields[i].dataType(), true))
            .toList());
  }

  void requireFit(LakeLayout layout) {
    shape.requireFit(copy.name(), typesOf(layout.filledColumns()), typesOf(stored));
  }

  /** Returns whether adding columns is enough to give the table these. */
  boolean canExtend(LakeLayout layout) {
    return typesOf(stored).entrySet().containsAll(typesOf(layout.filledColumns()).entrySet());
  }

  /** Returns the SQL for each of the table's columns, and for its value in a staged answer. */
  Map<String, String> valuesInAnswer() {
    Map<String, String> values = new LinkedHashMap<>();
    stored.forEach(
        field -> values.put(SparkSql.name(field.name()), TableWrite.stagedName(values.size())));
    days.dateColumn()
        .ifPresent(
            date ->
                values.put(SparkSql.name(date), "date_from_unix_date(" + StagedAnswer.DAY + ")"));
    return values;
  }

  /** The command is CREATE or REPLACE. */
  void create(String command, LakeFormat format, Map<String, String> properties) {
    Map<String, String> all = new TreeMap<>(properties);
    if (shape.isOfEvents()) {
      all.putAll(format.tuning());
    }
    if (needsMapping(format, stored)) {
      all.putAll(COLUMN_MAPPING);
    }
    Optional<String> date = days.dateColumn().map(SparkSql::name);
    copy.spark()
        .sql(
            "%s TABLE %s (%s%s) USING %s %s TBLPROPERTIES %s"
                .formatted(
                    command,
                    copy.table().sql(),
                    declare(stored),
                    date.map(name -> ", " + name + " DATE").orElse(""),
                    Spelling.of(format),
                    date.map(name -> "PARTITIONED BY (" + name + ")").orElse(""),
                    LakeCopy.propertiesSql(all)));
  }

  void addMissing(LakeLayout layout) {
    List<String> present = List.of(layout.schema().fieldNames());
    List<StructField> missing =
        stored.stream().filter(field -> !present.contains(field.name())).toList();
    if (needsMapping(layout.format(), missing)
        && !copy.properties().getOrDefault("delta.columnMapping.mode", "none").matches("name|id")) {
      copy.setProperties(COLUMN_MAPPING);
    }
    if (!missing.isEmpty()) {
      if (!unmatched().isEmpty()) {
        // A column that was dropped and comes back may have values by now.
        copy.setProperties(Map.of(UNMATCHED, LakeState.encode(Json.array())));
      }
      copy.spark()
          .sql("ALTER TABLE %s ADD COLUMNS (%s)".formatted(copy.table().sql(), declare(missing)));
    }
  }

  /**
   * Fills each typed column that has no value at all. So is one that was just added, and one whose
   * filling a kill or a rollback has undone.
   */
  void fillEmpty() {
    if (!shape.canFillColumns() || shape.typedColumns().isEmpty()) {
      return;
    }
    List<String> unmatched = unmatched();
    List<StructField> empty =
        shape.typedColumns().stream()
            .filter(field -> !unmatched.contains(declarationOf(field)) && hasNoValue(field))
            .toList();
    if (!empty.isEmpty() && !copy.rows().isEmpty()) {
      fill(empty);
      List<String> stillEmpty =
          empty.stream().filter(this::hasNoValue).map(this::declarationOf).toList();
      if (!stillEmpty.isEmpty()) {
        copy.setProperties(
            Map.of(UNMATCHED, LakeState.encode(Json.array(Lists.plus(unmatched, stillEmpty)))));
      }
    }
  }

  private void fill(List<StructField> typed) {
    PropertyFiller filler = shape.fillerOf(typed);
    String function = TempView.uniqueName();
    boolean isText = shape.columns().apply(ScanColumns.PROPERTIES).dataType() instanceof StringType;
    Function<StructField, String> value =
        field ->
            "%s(%s).%s"
                .formatted(
                    function,
                    isText ? "properties" : "to_json(properties)",
                    SparkSql.name(field.name()));
    copy.spark().udf().register(function, filler, filler.schema());
    try {
      copy.spark()
          .sql(
              "UPDATE %s SET %s WHERE %s"
                  .formatted(
                      copy.table().sql(),
                      typed.stream()
                          .map(field -> SparkSql.name(nameOf(field)) + " = " + value.apply(field))
                          .collect(joining(", ")),
                      typed.stream()
                          .map(field -> value.apply(field) + " IS NOT NULL")
                          .collect(joining(" OR "))));
    } finally {
      copy.spark().sql("DROP TEMPORARY FUNCTION " + function);
    }
  }

  private List<String> unmatched() {
    return Optional.ofNullable(copy.properties().get(UNMATCHED))
        .map(
            hex -> Json.parse(LakeState.decode(hex)).valueStream().map(JsonNode::asString).toList())
        .orElse(List.of());
  }

  private boolean hasNoValue(StructField typed) {
    return copy.rows().where(SparkSql.column(nameOf(typed)).isNotNull()).isEmpty();
  }

  private String declarationOf(StructField typed) {
    return ColumnList.declaration(typed.name(), typed.dataType().sql());
  }

  private String nameOf(StructField ofShape) {
    return stored.get(shape.columns().fieldIndex(ofShape.name())).name();
  }

  private static boolean needsMapping(LakeFormat format, List<StructField> fields) {
    return format == LakeFormat.DELTA
        && namesIn(DataTypes.createStructType(fields)).anyMatch(NEEDS_MAPPING.asPredicate());
  }

  private static Stream<String> namesIn(DataType type) {
    if (type instanceof StructType struct) {
      return Stream.of(struct.fields())
          .flatMap(field -> Stream.concat(Stream.of(field.name()), namesIn(field.dataType())));
    } else if (type instanceof ArrayType array) {
      return namesIn(array.elementType());
    }
    return type instanceof MapType map ? namesIn(map.valueType()) : Stream.empty();
  }

  private static String declare(List<StructField> fields) {
    return fields.stream()
        .map(field -> SparkSql.name(field.name()) + " " + field.dataType().sql())
        .map(ColumnList::withInstants)
        .collect(joining(", "));
  }

  /** Iceberg stores the two smallest integer types as INT. */
  private static Map<String, String> typesOf(List<StructField> fields) {
    return fields.stream()
        .collect(
            toMap(
                StructField::name,
                field -> field.dataType().sql().replaceAll("\\b(TINY|SMALL)INT\\b", "INT")));
  }
}
