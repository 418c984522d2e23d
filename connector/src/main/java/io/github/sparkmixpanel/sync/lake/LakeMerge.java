package io.github.sparkmixpanel.sync.lake;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.client.export.EventHasher;
import io.github.sparkmixpanel.spark.compat.DiskRows;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.rules.DayComparison;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import io.github.sparkmixpanel.sync.table.Differences;
import io.github.sparkmixpanel.sync.table.SparkSql;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Finds how answers differ from a lake table's rows, and merges in just that. Every id that it
 * deletes is one that it has counted, so the guard's verdict covers exactly what goes.
 */
final class LakeMerge implements AutoCloseable {
  private final LakeColumns columns;
  private final Dataset<Row> answered;
  private final DiskRows differences;

  private LakeMerge(LakeColumns columns, Dataset<Row> answered, DiskRows differences) {
    this.columns = columns;
    this.answered = answered;
    this.differences = differences;
  }

  static LakeMerge of(LakeColumns columns, List<StagedAnswer> answers) {
    TableShape shape = columns.shape();
    Dataset<Row> answered = StagedAnswer.union(answers);
    Dataset<Row> stored =
        columns.copy().rows().where(columns.days().among(StagedAnswer.daysOf(answers), ""));
    // A table that is being taken over may not have all columns yet.
    List<String> present = List.of(stored.columns());
    List<StructField> shared =
        columns.stored().stream().filter(field -> present.contains(field.name())).toList();
    Column storedId = functions.coalesce(functions.col(shape.key()), functions.lit(""));
    Dataset<Row> storedSide =
        side(
            stored,
            columns.days().epochDay(),
            storedId,
            shape.isOfEvents() ? originalOf(storedId, stored.schema()) : storedId,
            shape.isOfEvents()
                ? functions.unix_millis(functions.col("event_time"))
                : functions.lit(0L),
            shared);
    Dataset<Row> answeredSide =
        side(
            answered,
            functions.col(StagedAnswer.DAY),
            functions.col("c0"),
            functions.col(StagedAnswer.ORIGINAL),
            shape.isOfEvents() ? functions.unix_millis(functions.col("c2")) : functions.lit(0L),
            Lists.map(
                shared, field -> answered.schema().fields()[columns.stored().indexOf(field)]));
    try (TempView one = TempView.of(storedSide);
        TempView other = TempView.of(answeredSide)) {
      Dataset<Row> found =
          columns.copy().spark().sql(Differences.between(one.name(), other.name()));
      return new LakeMerge(
          columns, answered, DiskRows.of(found, "compare for a sync", UnaryOperator.identity()));
    }
  }

  Map<LocalDate, DayComparison> summary() {
    try (TempView view = TempView.of(differences.frame())) {
      return view.spark().sql(Differences.summary(view.name())).collectAsList().stream()
          .map(
              row ->
                  Differences.dayIn(IntStream.range(0, row.size()).mapToObj(row::getLong).toList()))
          .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
  }

  /** Changes these days in one commit. */
  void run(Map<LocalDate, DayStatus> verdicts) {
    Map<String, String> values = columns.valuesInAnswer();
    List<String> names = List.copyOf(values.keySet());
    String toWrite = Differences.toWrite(verdicts);
    String sameDay =
        columns
            .days()
            .dateColumn()
            .map(date -> " AND unix_date(target.%s) = source.day".formatted(SparkSql.name(date)))
            .orElse("");
    // No MERGE can delete one of two equal rows. So both go, and the row is added under no id.
    Dataset<Row> removed =
        differences
            .frame()
            .where("%s OR (%s AND stored > 1)".formatted(Differences.toRemove(verdicts), toWrite))
            .select("day", "id");
    Dataset<Row> written =
        differences
            .frame()
            .where(toWrite)
            .join(answered, functions.expr("id = c0"))
            .selectExpr(
                Stream.concat(
                        Stream.of("day", "CASE WHEN stored <= 1 THEN id END AS id"),
                        names.stream()
                            .map(name -> values.get(name) + " AS v" + names.indexOf(name)))
                    .toArray(String[]::new));
    try (TempView source =
        TempView.of(written.unionByName(removed, /* allowMissingColumns= */ true))) {
      source
          .spark()
          .sql(
              """
              MERGE INTO %s AS target USING %s AS source
              ON %s%s AND coalesce(target.%s, '') = source.id
              WHEN MATCHED AND source.v0 IS NULL THEN DELETE
              WHEN MATCHED THEN UPDATE SET %s
              WHEN NOT MATCHED AND source.v0 IS NOT NULL THEN INSERT (%s) VALUES (%s)"""
                  .formatted(
                      columns.copy().table().sql(),
                      source.name(),
                      columns.days().among(verdicts.keySet(), "target."),
                      sameDay,
                      columns.shape().key(),
                      names.stream()
                          .map(name -> "target." + name + " = source.v" + names.indexOf(name))
                          .collect(joining(", ")),
                      String.join(", ", names),
                      names.stream()
                          .map(name -> "source.v" + names.indexOf(name))
                          .collect(joining(", "))));
    }
  }

  @Override
  public void close() {
    differences.close();
  }

  private static Dataset<Row> side(
      Dataset<Row> rows,
      Column day,
      Column id,
      Column original,
      Column millis,
      List<StructField> content) {
    return rows.select(
        day.as("day"),
        id.as("id"),
        original.as("original"),
        millis.as("millis"),
        functions
            .xxhash64(content.stream().map(SparkSql::json).toArray(Column[]::new))
            .as("content"));
  }

  private static Column originalOf(Column id, StructType stored) {
    Column properties = SparkSql.json(stored.apply(ScanColumns.PROPERTIES));
    UDF2<String, String, @Nullable String> hash =
        (name, json) -> new EventHasher().originalEventId(name, json).orElse(null);
    Column ofMerged =
        functions.when(
            functions
                .col("event_name")
                .isNotNull()
                .and(properties.contains("distinct_id_before_identity")),
            functions
                .udf(hash, DataTypes.StringType)
                .apply(functions.col("event_name"), properties));
    return functions.coalesce(ofMerged, id);
  }
}
