package io.github.sparkmixpanel.sync.lake;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.compute.source.TableLimits;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.rules.RowOptions;
import io.github.sparkmixpanel.sync.rules.SyncState;
import io.github.sparkmixpanel.sync.table.EditableTable;
import io.github.sparkmixpanel.sync.table.TableEditor;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A Delta or Iceberg table, as a sync sees it. */
public final class LakeCopy implements EditableTable {
  private final SparkSession spark;
  private final LakeName table;
  private final String newDateColumn;

  private LakeCopy(SparkSession spark, LakeName table, String newDateColumn) {
    this.spark = spark;
    this.table = table;
    this.newDateColumn = newDateColumn;
  }

  public static LakeCopy of(SparkSession spark, Options options) {
    String dateColumn = options.get(SyncOptions.DATE_COLUMN);
    if (TableShape.isOwn(dateColumn.toLowerCase(Locale.ROOT))) {
      throw options.invalid(
          SyncOptions.DATE_COLUMN, "events have a column of that name; choose another");
    }
    return new LakeCopy(spark, LakeName.parse(options.get(SyncOptions.SPARK_TABLE)), dateColumn);
  }

  /** Returns what a table lacks by its own records, if it is one that a sync keeps. */
  public static Optional<TableLimits> limitsOf(SparkSession spark, String name) {
    if (!spark.catalog().tableExists(name)) {
      return Optional.empty();
    }
    return LakeState.read(propertiesOf(spark, name), name)
        .filter(state -> !state.days().isEmpty())
        .map(
            state ->
                new TableLimits(
                    name,
                    Optional.of(new DateRange(state.days().firstKey(), state.days().lastKey())),
                    DateRange.runsOf(state.gaps(state.daysWithRows())),
                    state.settings().zone(),
                    state.lastRead(),
                    state.settings().rowOptions().hasFilter()));
  }

  @Override
  public String name() {
    return table.toString();
  }

  @Override
  public Optional<SyncState> remembered() {
    return LakeCommits.retrying(
        table, () -> layout().flatMap(found -> LakeState.read(properties(), name())));
  }

  @Override
  public Optional<Takeover> takeOver(RowOptions given) {
    return LakeCommits.retrying(
        table,
        () -> {
          Optional<LakeLayout> layout = layout();
          if (layout.isEmpty()) {
            LakeFormat.ofNewTable(spark, table);
          }
          return layout.map(
              found -> new LakeTakeover(rows(), found, dateColumnOf(found), name()).with(given));
        });
  }

  @Override
  public NavigableMap<LocalDate, DayContent> contents(ZoneId zone) {
    return LakeCommits.retrying(
        table,
        () ->
            layout()
                .map(found -> LakeDays.by(dateColumnOf(found)).contents(rows()))
                .orElseGet(TreeMap::new));
  }

  @Override
  public List<String> eventNames() {
    return LakeCommits.retrying(
        table, () -> rows().select("event_name").distinct().as(Encoders.STRING()).collectAsList());
  }

  @Override
  public TableEditor<?> editor(SparkSession session, TableShape shape) {
    return LakeCommits.retrying(table, () -> LakeEditor.of(this, shape, newDateColumn));
  }

  @Override
  public EditableTable ofProfiles() {
    return new LakeCopy(spark, table.withSuffix("_profiles"), newDateColumn);
  }

  SparkSession spark() {
    return spark;
  }

  LakeName table() {
    return table;
  }

  Optional<LakeLayout> layout() {
    return LakeLayout.find(spark, table);
  }

  Dataset<Row> rows() {
    return spark.table(table.sql());
  }

  Map<String, String> properties() {

    return propertiesOf(spark, table.sql());
  }

  private static Map<String, String> propertiesOf(SparkSession spark, String sqlName) {
    return spark.sql("SHOW TBLPROPERTIES " + sqlName).collectAsList().stream()
        .collect(
            toMap(row -> row.getString(0), row -> row.getString(1), (first, second) -> second));
  }

  /** Neither keys nor values may hold a quote or a backslash. */
  void setProperties(Map<String, String> properties) {
    if (!properties.isEmpty()) {
      spark.sql(
          "ALTER TABLE %s SET TBLPROPERTIES %s".formatted(table.sql(), propertiesSql(properties)));
    }
  }

  /** Gives these properties the values that they had before, or none. */
  void restoreProperties(Set<String> keys, Map<String, String> before) {
    setProperties(
        keys.stream().filter(before::containsKey).collect(toMap(key -> key, before::get)));
    List<String> added = keys.stream().filter(key -> !before.containsKey(key)).toList();
    if (!added.isEmpty()) {
      spark.sql(
          "ALTER TABLE %s UNSET TBLPROPERTIES ('%s')"
              .formatted(table.sql(), String.join("', '", added)));
    }
  }

  static String propertiesSql(Map<String, String> properties) {
    return properties.entrySet().stream()
        .map(property -> "'%s' = '%s'".formatted(property.getKey(), property.getValue()))
        .collect(joining(", ", "(", ")"));
  }

  String dateColumnOf(LakeLayout layout) {
    return layout
        .dateColumn()
        .filter(
            column -> List.of(layout.schema().fieldNames()).containsAll(TableShape.OF_EVERY_EVENT))
        .orElseThrow(
            () ->
                new ConfigException(
                    "The table '%s' cannot be synced: it must have the columns %s, and be partitioned by one DATE column. Name a new table."
                        .formatted(table, String.join(", ", TableShape.OF_EVERY_EVENT))));
  }
}
