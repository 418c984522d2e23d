package io.github.sparkmixpanel.sync.duckdb;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.spark.write.duckdb.FrameStaging;
import io.github.sparkmixpanel.store.StreamedQuery;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.table.PropertyFiller;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Fills a DuckDB table's new columns from its stored properties. Run it in a transaction. */
record DuckDbFill(SparkSession spark, DuckDbCopy copy, PropertyFiller filler) {
  /** The driver holds the values of so many rows at a time. */
  private static final int PAGE_ROWS = 50_000;

  void run() {
    StructType schema =
        DataTypes.createStructType(
            Lists.plus(
                List.of(DataTypes.createStructField("event_id", DataTypes.StringType, true)),
                List.of(filler.schema().fields())));
    try (FrameStaging staging = FrameStaging.of(spark, copy.database(), schema)) {
      List<Path> files = stage(staging, schema);
      List<SqlColumn> columns = FrameStaging.columnsOf(schema);
      String assignments =
          IntStream.range(1, columns.size())
              .mapToObj(
                  i ->
                      Sql.name(columns.get(i).name())
                          + " = "
                          + StagedFiles.value(i, columns.get(i)))
              .collect(joining(", "));
      if (!files.isEmpty()) {
        copy.database()
            .execute(
                "UPDATE %s AS stored SET %s FROM %s AS staged WHERE stored.event_id = %s"
                    .formatted(
                        copy.lookUp().sql(),
                        assignments,
                        Sql.parquet(files),
                        StagedFiles.value(0, columns.get(0))));
      }
    }
  }

  private List<Path> stage(FrameStaging staging, StructType schema) {

    List<Path> files = new ArrayList<>();
    try (StreamedQuery events =
        copy.database().stream(
            "SELECT event_id, properties::VARCHAR FROM " + copy.lookUp().sql())) {
      for (List<Row> page = nextPage(events); !page.isEmpty(); page = nextPage(events)) {
        files.addAll(staging.stage(spark.createDataFrame(page, schema), UnaryOperator.identity()));
      }
    }
    return files;
  }

  private List<Row> nextPage(StreamedQuery events) {
    return Stream.generate(
            () -> events.next(row -> withId(row.getString(1), filler.call(row.getString(2)))))
        .limit(PAGE_ROWS)
        .takeWhile(Objects::nonNull)
        .toList();
  }

  private static Row withId(String id, Row values) {
    return RowFactory.create(
        IntStream.rangeClosed(0, values.size())
            .mapToObj(i -> i == 0 ? id : values.get(i - 1))
            .toArray());
  }
}
