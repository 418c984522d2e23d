package io.github.sparkmixpanel.sync.lake;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.rules.SyncState;
import io.github.sparkmixpanel.sync.table.SparkSql;
import java.time.LocalDate;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * The days of a lake table.
 *
 * @param dateColumn empty for profiles, which all have one day
 */
record LakeDays(Optional<String> dateColumn) {
  static LakeDays by(String dateColumn) {
    return new LakeDays(Optional.of(dateColumn));
  }

  /** Returns a row's day, counted from 1970. */
  Column epochDay() {
    return dateColumn
        .map(name -> functions.unix_date(SparkSql.column(name)))
        .orElseGet(() -> functions.lit((int) SyncState.DAY_OF_PROFILES.toEpochDay()));
  }

  /** Returns the SQL condition for these days. The prefix is empty, or names the table. */
  String among(Collection<LocalDate> days, String prefix) {
    return dateColumn
        .map(
            name ->
                DateRange.runsOf(days.stream().sorted().toList()).stream()
                    .map(
                        run ->
                            "%1$s >= DATE '%2$s' AND %1$s <= DATE '%3$s'"
                                .formatted(prefix + SparkSql.name(name), run.first(), run.last()))
                    .collect(joining(" OR ", "(", ")")))
        .orElse("true");
  }

  /** Reads only the ids. The checksum is the sum of their CRC-32. */
  NavigableMap<LocalDate, DayContent> contents(Dataset<Row> rows) {
    Column id = functions.col(dateColumn.isPresent() ? "event_id" : "distinct_id");
    NavigableMap<LocalDate, DayContent> contents = new TreeMap<>();
    rows.where(epochDay().isNotNull())
        .groupBy(epochDay().as("epoch_day"))
        .agg(
            functions.count(functions.lit(1)),
            functions.sum(
                functions.crc32(
                    functions.coalesce(id, functions.lit("")).cast(DataTypes.BinaryType))))
        .collectAsList()
        .forEach(
            day ->
                contents.put(
                    LocalDate.ofEpochDay(day.getInt(0)),
                    new DayContent(day.getLong(1), day.getLong(2))));
    return contents;
  }
}
