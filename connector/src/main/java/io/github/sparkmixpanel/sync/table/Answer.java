package io.github.sparkmixpanel.sync.table;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.spark.read.column.ScanColumns;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.rules.SyncState;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * What Mixpanel says to one request. Nothing is sent until a table stages it.
 *
 * @param frame has the columns of {@link TableShape#ofAnswer}, by position
 * @param withoutCopies leaves each event once among the frame's rows
 */
public record Answer(
    DateRange days, Dataset<Row> frame, UnaryOperator<JavaRDD<InternalRow>> withoutCopies) {
  /** The export must be one partition, with {@code original_event_id} after the usual columns. */
  public static Answer ofEvents(Dataset<Row> export, DateRange days, TableShape shape) {
    List<String> read = List.of(export.columns());
    List<String> typed = read.subList(TableShape.OF_EVERY_EVENT.size() + 1, read.size());
    boolean showsOriginalId = shape.originalIdAt() == read.size();
    Column properties = SparkSql.json(export.schema().apply(ScanColumns.PROPERTIES));
    Stream<Column> stored =
        (showsOriginalId ? read : Lists.plus(TableShape.OF_EVERY_EVENT, typed))
            .stream().map(SparkSql::column);
    Dataset<Row> frame =
        export
            // Of an event's copies the first stays: a merged one, and then the one that came last.
            .sortWithinPartitions(
                functions.col("event_time"),
                functions.col("insert_id"),
                functions.col("event_id").equalTo(functions.col(TableShape.ORIGINAL_ID)),
                functions.get_json_object(properties, "$.mp_processing_time_ms").desc(),
                properties)
            .select(
                Stream.concat(
                        stored,
                        Stream.of(functions.col(TableShape.ORIGINAL_ID), epochDay(shape.zone())))
                    .toArray(Column[]::new));

    return new Answer(days, frame, rows -> EventCopies.drop(rows, days, shape));
  }

  public static Answer ofProfiles(Dataset<Row> profiles, TableShape shape) {
    LocalDate day = SyncState.DAY_OF_PROFILES;
    return new Answer(
        new DateRange(day, day),
        profiles
            .dropDuplicates(shape.key())
            .select(
                functions.col("*"),
                functions.col(shape.key()),
                functions.lit((int) day.toEpochDay())),
        UnaryOperator.identity());
  }

  /** {@code to_date} would use the session's zone. */
  private static Column epochDay(ZoneId zone) {
    Column local = functions.from_utc_timestamp(functions.col("event_time"), zone.getId());
    return functions
        .floor(functions.unix_seconds(local).divide(Duration.ofDays(1).toSeconds()))
        .cast(DataTypes.IntegerType);
  }
}
