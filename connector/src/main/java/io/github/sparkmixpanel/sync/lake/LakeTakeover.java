package io.github.sparkmixpanel.sync.lake;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.ColumnList;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.declared.ColumnOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.spark.read.column.PropertyFields;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.sync.rules.RowOptions;
import io.github.sparkmixpanel.sync.rules.StoredTime;
import io.github.sparkmixpanel.sync.rules.SyncedTable;
import io.github.sparkmixpanel.sync.table.SparkSql;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;

/**
 * A table of events that no sync has written, such as one of {@code delta_sync.py} in release
 * 0.2.0. Its columns tell some of its options. None of its days is taken to be whole.
 */
record LakeTakeover(Dataset<Row> rows, LakeLayout layout, String dateColumn, String name) {
  SyncedTable.Takeover with(RowOptions given) {
    List<Row> months = firstOfEachMonth();
    StoredTime.requireZone(
        Lists.map(
            months,
            month ->
                new StoredTime(
                    month.getLong(1), Json.quote(requireNonNullElse(month.getString(2), "")))),
        given.zone(),
        name);
    given.eventNames().ifPresent(this::requireNoOtherEvents);
    RowOptions ofColumns = optionsOfColumns();
    return new SyncedTable.Takeover(
        null,
        given.overriddenBy(ofColumns).withColumnsOf(given),
        months.stream()
            .map(month -> LocalDate.ofEpochDay(month.getInt(0)))
            .min(Comparator.naturalOrder()),
        Map.of());
  }

  /** A sync would delete the events that its filter leaves out. */
  private void requireNoOtherEvents(List<String> names) {
    List<Row> others =
        rows.select("event_name")
            .where(functions.not(functions.col("event_name").isin(names.toArray())))
            .takeAsList(1);
    if (!others.isEmpty()) {
      throw new ConfigException(
          "The table '%s' was not taken over, and is unchanged: it has the event %s, which the option 'events' leaves out. Give the filters that filled it."
              .formatted(name, Option.quote(others.get(0).getString(0))));
    }
  }

  private RowOptions optionsOfColumns() {
    DataType properties = layout.schema().apply(ScanColumns.PROPERTIES).dataType();
    RowOptions options =
        properties instanceof StringType
            ? RowOptions.NONE
            : RowOptions.NONE.with(ColumnOptions.PROPERTIES_TYPE, properties.typeName());
    if (List.of(layout.schema().fieldNames()).contains(TableShape.ORIGINAL_ID)) {
      options = options.with(EventOptions.METADATA_COLUMNS, TableShape.ORIGINAL_ID);
    }
    String typed =
        layout.filledColumns().stream()
            .filter(field -> !TableShape.isOwn(field.name()))
            .map(
                field ->
                    ColumnList.declaration(
                        PropertyFields.propertyOf(field), field.dataType().sql()))
            .collect(joining(", "));
    return typed.isEmpty() ? options : options.with(ColumnOptions.COLUMNS, typed);
  }

  /** Returns the day, the time and the property {@code time} of each month's first event. */
  private List<Row> firstOfEachMonth() {
    Column millis = functions.unix_millis(functions.col("event_time"));
    Column property =
        functions.get_json_object(
            SparkSql.json(layout.schema().apply(ScanColumns.PROPERTIES)), "$.time");
    return rows.where(SparkSql.column(dateColumn).isNotNull().and(millis.isNotNull()))
        .groupBy(functions.trunc(SparkSql.column(dateColumn), "month").as("month"))
        .agg(
            functions.min(LakeDays.by(dateColumn).epochDay()),
            functions.min(millis),
            functions.min_by(property, millis))
        .drop("month")
        .collectAsList();
  }
}
