package io.github.sparkmixpanel.store;

import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.support.json.Json;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * The connector's own table: a row for each range that was written. See docs/reference/formats.md.
 */
public final class WriteLog {
  static final String TABLE = "_spark_mixpanel";

  private static final int FORMAT_VERSION = 1;

  /** One range of one write, or a write whose days are not known. */
  public record Write(Instant writtenAt, Map<String, String> filters, Optional<DateRange> dates) {}

  private final Database database;

  public WriteLog(Database database) {
    this.database = database;
  }

  /** A later release may keep facts here that this one would leave stale. */
  public void requireKnownVersion() {
    new Tables(database).requireVersion(TableName.inMain(database, TABLE), FORMAT_VERSION);
  }

  /** Returns the key of the table's latest write. */
  public Optional<List<String>> key(TableName table) {
    return latest("key_columns", table, row -> row.getString(1))
        .map(json -> Json.parse(json).valueStream().map(JsonNode::asString).toList());
  }

  /** Returns the table's writes, oldest first. */
  public List<Write> writes(TableName table) {
    if (!exists()) {
      return List.of();
    }
    return database.list(
        "SELECT epoch_ms(written_at), filters::VARCHAR, from_date, to_date FROM _spark_mixpanel"
            + " WHERE table_name = ? ORDER BY write_number",
        row ->
            new Write(
                Instant.ofEpochMilli(row.getLong(1)),
                Json.texts(row.getString(2)),
                datesAt(3, row)),
        table.recorded());
  }

  /** Reads a first and a last day from two neighbouring columns. */
  static Optional<DateRange> datesAt(int column, ResultSet row) throws SQLException {
    LocalDate from = row.getObject(column, LocalDate.class);
    LocalDate to = row.getObject(column + 1, LocalDate.class);
    return from == null || to == null ? Optional.empty() : Optional.of(new DateRange(from, to));
  }

  Optional<Instant> lastWrite(TableName table) {
    return latest("epoch_ms(written_at)", table, row -> Instant.ofEpochMilli(row.getLong(1)));
  }

  public boolean has(TableName table, Provenance.StreamBatch batch) {
    return exists()
        && database.count(
                "SELECT count(*) FROM _spark_mixpanel WHERE table_name = ? AND stream_id = ? AND batch_id >= ?",
                table.recorded(),
                batch.streamId(),
                batch.batchId())
            > 0;
  }

  public void record(TableName table, List<String> key, Provenance provenance) {
    database.execute(
        """
        CREATE TABLE IF NOT EXISTS _spark_mixpanel (
          format_version INTEGER NOT NULL, write_number BIGINT NOT NULL,
          table_name VARCHAR NOT NULL, written_at TIMESTAMP NOT NULL, key_columns JSON NOT NULL,
          filters JSON NOT NULL, from_date DATE, to_date DATE, stream_id VARCHAR, batch_id BIGINT)
        """);
    long number = database.count("SELECT coalesce(max(write_number), 0) + 1 FROM _spark_mixpanel");

    Provenance.StreamBatch batch = provenance.batch();
    List<Optional<DateRange>> ranges =
        provenance.ranges().isEmpty()
            ? List.of(Optional.empty())
            : provenance.ranges().stream().map(Optional::of).toList();
    for (Optional<DateRange> range : ranges) {
      database.execute(
          "INSERT INTO _spark_mixpanel VALUES (?, ?, ?, epoch_ms(?::BIGINT), ?, ?, ?::DATE, ?::DATE, ?, ?)",
          FORMAT_VERSION,
          number,
          table.recorded(),
          System.currentTimeMillis(),
          Json.array(key).toString(),
          Json.object(provenance.filters()).toString(),
          range.map(dates -> dates.first().toString()).orElse(null),
          range.map(dates -> dates.last().toString()).orElse(null),
          batch == null ? null : batch.streamId(),
          batch == null ? null : batch.batchId());
    }
  }

  void forget(TableName table) {
    requireKnownVersion();
    if (exists()) {
      database.execute("DELETE FROM _spark_mixpanel WHERE table_name = ?", table.recorded());
    }
  }

  private <T> Optional<T> latest(String column, TableName table, Database.Reader<T> reader) {
    String query =
        "SELECT %s FROM _spark_mixpanel WHERE table_name = ? ORDER BY write_number DESC LIMIT 1";
    return exists()
        ? database.list(query.formatted(column), reader, table.recorded()).stream().findFirst()
        : Optional.empty();
  }

  private boolean exists() {
    return new Tables(database).exists(TableName.inMain(database, TABLE));
  }
}
