package io.github.sparkmixpanel.sync.table;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.DistinctNames;
import io.github.sparkmixpanel.option.declared.ColumnOptions.MismatchedValues;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.store.TableKind;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The rows that a sync stores.
 *
 * @param columns the first identifies a row
 * @param kind {@code EVENTS} or {@code PROFILES}
 */
public record TableShape(
    StructType columns, TableKind kind, ZoneId zone, MismatchedValues mismatchedValues) {

  /** The columns that every table of events begins with. */
  public static final List<String> OF_EVERY_EVENT =
      List.of(
          "event_id",
          "event_name",
          "event_time",
          "distinct_id",
          "insert_id",
          ScanColumns.PROPERTIES);

  public static final String ORIGINAL_ID = "original_event_id";

  static final int EVENT_TIME = OF_EVERY_EVENT.indexOf("event_time");

  public boolean isOfEvents() {
    return kind == TableKind.EVENTS;
  }

  public String key() {
    return columns.fieldNames()[0];
  }

  /** Returns the position of an answer's original id. Its day, counted from 1970, comes next. */
  public int originalIdAt() {
    return columns.fields().length;
  }

  public int dayAt() {
    return originalIdAt() + 1;
  }

  /** Returns the table's columns, and then the two that only an answer has. */
  public StructType ofAnswer() {
    List<String> names =
        DistinctNames.of(List.of("original", "epoch_day"), List.of(columns.fieldNames()));
    return columns.add(names.get(0), DataTypes.StringType).add(names.get(1), DataTypes.IntegerType);
  }

  /** Returns the columns that properties fill. */
  public List<StructField> typedColumns() {
    return Stream.of(columns.fields())
        .filter(field -> isOfEvents() && !isOwn(field.name()))
        .toList();
  }

  public PropertyFiller fillerOf(List<StructField> typed) {
    return new PropertyFiller(typed, mismatchedValues);
  }

  /** Returns whether every read of events can give this column, whatever the properties. */
  public static boolean isOwn(String column) {
    return OF_EVERY_EVENT.contains(column) || column.equals(ORIGINAL_ID);
  }

  /** Returns whether the stored properties still have their types, which a map does not keep. */
  public boolean canFillColumns() {
    return isOfEvents() && !(columns.apply(ScanColumns.PROPERTIES).dataType() instanceof MapType);
  }

  /**
   * Fails unless the table's columns are among these, with the same types, and a sync can fill the
   * rest. Both lists map a column's name to its type in the table's own terms.
   */
  public void requireFit(String table, Map<String, String> stored, Map<String, String> wanted) {
    stored.forEach(
        (name, type) -> {
          if (!wanted.containsKey(name)) {
            throw new ConfigException(
                "The table '%s' has the column '%s', which the sync does not fill. %s"
                    .formatted(
                        table,
                        name,
                        isOfEvents()
                            ? "If it holds a property, add it to the option 'columns'. Otherwise drop it, which in Delta Lake needs column mapping."
                            : "Drop that column."));
          }
          if (!type.equals(wanted.get(name))) {
            throw new ConfigException(
                "The column '%s' of the table '%s' is %s, not %s. %s"
                    .formatted(
                        name,
                        table,
                        type,
                        wanted.get(name),
                        isOfEvents() && !isOwn(name)
                            ? "Give it its stored type in the option 'columns'. To change its type, first drop the column, which in Delta Lake needs column mapping."
                            : "Name another table."));
          }
        });
    for (String name : wanted.keySet()) {

      if (!stored.containsKey(name) && (isOwn(name) || !canFillColumns())) {
        throw new ConfigException(
            "The table '%s' has no column '%s', and the sync cannot fill it from the stored properties. Name another table."
                .formatted(table, name));
      }
    }
  }
}
