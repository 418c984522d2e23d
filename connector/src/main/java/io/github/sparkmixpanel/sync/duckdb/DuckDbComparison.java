package io.github.sparkmixpanel.sync.duckdb;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.store.ClientMetadata;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.EventDays;
import io.github.sparkmixpanel.store.Provenance;
import io.github.sparkmixpanel.store.TableName;
import io.github.sparkmixpanel.store.Tables;
import io.github.sparkmixpanel.store.WriteLog;
import io.github.sparkmixpanel.store.load.OriginalIdHashes;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.store.sql.SqlColumn;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.sync.rules.DayComparison;
import io.github.sparkmixpanel.sync.rules.DayContent;
import io.github.sparkmixpanel.sync.rules.DayStatus;
import io.github.sparkmixpanel.sync.rules.SyncState;
import io.github.sparkmixpanel.sync.table.Differences;
import io.github.sparkmixpanel.sync.table.TableEditor;
import io.github.sparkmixpanel.sync.table.TableShape;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Answers beside a DuckDB table. It lives within one transaction, as a temporary table. */
final class DuckDbComparison implements TableEditor.Comparison {
  private static final String DIFFERENCES = "temp.main.differences";

  private final DuckDbCopy copy;
  private final Database database;
  private final TableName table;
  private final TableShape shape;
  private final List<SqlColumn> columns;
  private final List<DateRange> ranges;
  private final List<Path> files;

  private DuckDbComparison(
      DuckDbCopy copy, TableShape shape, List<SqlColumn> columns, List<StagedFiles> answers) {
    this.copy = copy;
    this.database = copy.database();
    this.table = copy.lookUp();
    this.shape = shape;
    this.columns = columns;
    this.ranges = Lists.map(answers, StagedFiles::days);
    this.files = answers.stream().flatMap(answer -> answer.files().stream()).toList();
  }

  static DuckDbComparison of(
      DuckDbCopy copy, TableShape shape, List<SqlColumn> columns, List<StagedFiles> answers) {
    DuckDbComparison comparison = new DuckDbComparison(copy, shape, columns, answers);
    comparison.findDifferences();
    return comparison;
  }

  @Override
  public Map<LocalDate, DayComparison> days() {
    return database
        .list(Differences.summary(DIFFERENCES), row -> Differences.dayIn(numbersIn(row)))
        .stream()
        .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  @Override
  public Map<LocalDate, DayContent> apply(Map<LocalDate, DayStatus> verdicts) {
    String toWrite = Differences.toWrite(verdicts);
    database.execute(
        "DELETE FROM %s WHERE (%s) AND (%s, %s) IN (SELECT day, id FROM %s WHERE stored > 0 AND (%s OR %s))"
            .formatted(
                table.sql(),
                isOnTheDays(),
                storedDay(),
                storedId(),
                DIFFERENCES,
                toWrite,
                Differences.toRemove(verdicts)));
    if (!files.isEmpty()) {
      database.execute(
          "INSERT INTO %s (%s) SELECT %s FROM %s WHERE staged.c0 IN (SELECT id FROM %s WHERE %s)"
              .formatted(
                  table.sql(), names(columns), values(columns), staged(), DIFFERENCES, toWrite));
    }
    log();
    return contents();
  }

  @Override
  public void close() {
    database.execute("DROP TABLE " + DIFFERENCES);
  }

  private void findDifferences() {
    // A table that is being taken over may not have all columns yet.
    List<SqlColumn> shared =
        columns.stream().filter(new Tables(database).columns(table)::contains).toList();
    new OriginalIdHashes(database).createTable("originals", mergedEventsWithoutAnswer());
    String stored =
        "(SELECT %s AS day, %s AS id, %s AS millis, hash(%s) AS content FROM %s WHERE %s)"
            .formatted(
                storedDay(),
                storedId(),
                millis("event_time"),
                names(shared),
                table.sql(),
                isOnTheDays());
    String withOriginals =
        "(SELECT day, id, coalesce(original, id) AS original, millis, content FROM %s LEFT JOIN (SELECT DISTINCT * FROM originals) USING (id))"
            .formatted(stored);
    // On days without rows there is nothing to compare the answer's values with.
    String content = contents().isEmpty() ? "0::UBIGINT" : "hash(" + values(shared) + ")";
    String answered =
        files.isEmpty()
            ? "(FROM " + withOriginals + " LIMIT 0)"
            : "(SELECT c%s AS day, c0 AS id, c%s AS original, %s AS millis, %s AS content FROM %s)"
                .formatted(shape.dayAt(), shape.originalIdAt(), millis("c2"), content, staged());
    database.execute(
        "CREATE TEMP TABLE differences AS " + Differences.between(withOriginals, answered));
    database.execute("DROP TABLE temp.main.originals");
  }

  /** Any other stored event has its own id as the original, or gets it from the answer. */
  private String mergedEventsWithoutAnswer() {
    if (!shape.isOfEvents() || files.isEmpty()) {
      return "SELECT '' AS id, '' AS name, '' AS properties LIMIT 0";
    }
    return """
        SELECT event_id AS id, event_name AS name, properties::VARCHAR AS properties FROM %s
        WHERE (%s) AND event_name IS NOT NULL AND contains(properties, 'distinct_id_before_identity')
          AND event_id NOT IN (SELECT c0 FROM %s)"""
        .formatted(table.sql(), isOnTheDays(), staged());
  }

  private Map<LocalDate, DayContent> contents() {
    return database
        .list(
            "SELECT %s, count(*) FROM %s WHERE %s GROUP BY 1"
                .formatted(storedDay(), table.sql(), isOnTheDays()),
            row ->
                Map.entry(LocalDate.ofEpochDay(row.getLong(1)), new DayContent(row.getLong(2), 0)))
        .stream()
        .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** Other writes, and {@code inspect tables}, go by these records. */
  private void log() {
    List<DateRange> read = shape.isOfEvents() ? ranges : List.of();
    Map<String, String> filters = copy.remembered().orElseThrow().settings().rowOptions().texts();
    new WriteLog(database).record(table, List.of(shape.key()), new Provenance(filters, read, null));
    new ClientMetadata(database)
        .record(
            table,
            shape.kind(),
            read.stream().reduce(DateRange::span),
            new Tables(database).rowCount(table));
  }

  private String isOnTheDays() {
    return shape.isOfEvents()
        ? ranges.stream()
            .map(days -> EventDays.condition(days, shape.zone()))
            .collect(joining(" OR "))
        : "true";
  }

  private String storedDay() {
    return shape.isOfEvents()
        ? EventDays.epochDay(ranges.stream().reduce(DateRange::span).orElseThrow(), shape.zone())
        : SyncState.DAY_OF_PROFILES.toEpochDay() + "::INTEGER";
  }

  private String storedId() {
    return "coalesce(" + shape.key() + ", '')";
  }

  private String millis(String time) {
    return shape.isOfEvents() ? "epoch_ms(" + time + ")" : "0";
  }

  private String staged() {
    return Sql.parquet(files) + " AS staged";
  }

  private String values(List<SqlColumn> some) {
    return some.stream()
        .map(column -> StagedFiles.value(columns.indexOf(column), column))
        .collect(joining(", "));
  }

  private static String names(List<SqlColumn> some) {
    return some.stream().map(column -> Sql.name(column.name())).collect(joining(", "));
  }

  private static List<Long> numbersIn(ResultSet row) throws SQLException {
    List<Long> numbers = new ArrayList<>();
    for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
      numbers.add(row.getLong(column));
    }
    return numbers;
  }
}
