package io.github.sparkmixpanel.spark.write.duckdb;

import static io.github.sparkmixpanel.testing.DuckDbFiles.query;
import static io.github.sparkmixpanel.testing.DuckDbTarget.values;
import static io.github.sparkmixpanel.testing.Exports.event;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.MockMixpanel.parameter;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.DatabaseLockedException;
import io.github.sparkmixpanel.error.StorageException;
import io.github.sparkmixpanel.error.TableExistsException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.store.sql.Sql;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.LockHolder;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SinkTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void chooseAnAwkwardPath() {
    file = folder.resolve("it's; a=b [1]%20*/shop.db");
  }

  @Test
  void sortedEventsKeepTheirOrder() {
    Dataset<Row> events =
        Sparks.spark()
            .range(0, 300_000, 1, 4)
            .selectExpr(
                "string(id) AS event_id",
                "'E' AS event_name",
                "timestamp_seconds(-id) AS event_time");

    to(events.orderBy("event_time")).save();

    assertThat(query(file, "SELECT count(*) FROM t WHERE rowid + event_id::INT = 299999"))
        .containsExactly("300000");
  }

  @Test
  void eachEventIsStoredOnceInDuckDbsOwnTypes() {
    saveBuys();

    assertThat(
            query(
                file,
                "SELECT event_time::VARCHAR, typeof(event_time), typeof(properties), properties->>'distinct_id' FROM t"))
        .containsExactly(
            "2026-01-01 12:00:00|TIMESTAMP|JSON|u1", "2026-01-01 12:00:00|TIMESTAMP|JSON|u2");
  }

  @Test
  void aWriteIsRecordedInTheFile() {
    saveBuys();

    assertThat(query(file, "SELECT * EXCLUDE (fetched_at) FROM _metadata"))
        .containsExactly("t|events|2026-01-01|2026-01-01|2");
    assertThat(
            query(
                file,
                "SELECT format_version, key_columns, filters->>'events', from_date FROM _spark_mixpanel"))
        .containsExactly("1|[\"event_id\"]|[\"Buy\"]|2026-01-01");
  }

  @Test
  void aNewFileOpensInOlderDuckDbs() {
    saveBuys();

    assertThat(
            query(
                file,
                "SELECT tags['storage_version'] FROM duckdb_databases() WHERE database_name = 'file'"))
        .containsExactly("v1.0.0+");
  }

  @Test
  void aWriteDownloadsOnce() {
    saveBuys();

    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aWriteLeavesNoOtherFile() {
    saveBuys();

    assertThat(file.getParent().toFile().list()).containsExactly("shop.db");
  }

  private void saveBuys() {
    mixpanel.answer(reply(events(1, 1, 2)));
    to(mixpanel.readDay().option("events", "Buy").load()).save();
  }

  @Test
  void theFourModes() {
    mixpanel.answer(reply(events(1, 2)), reply(events(2, 3, 3)), reply(events(9)));
    Dataset<Row> frame = mixpanel.readDay().load();

    to(frame).mode("ignore").save();
    to(frame).mode("ignore").save();
    assertThatThrownBy(() -> to(frame).option("table", "T").save())
        .isInstanceOf(TableExistsException.class)
        .hasMessageContainingAll("'t'", "append", "overwrite");
    assertThat(mixpanel.requests()).as("neither spent a request").hasSize(1);

    to(frame.select("properties", "insert_id", "event_id")).mode("append").save();
    assertThat(query(file, "SELECT insert_id FROM t")).containsExactly("i1", "i2", "i3");

    to(frame).mode("overwrite").save();
    assertThat(query(file, "SELECT insert_id FROM t")).containsExactly("i9");
    assertThat(query(file, "SELECT count(*) FROM _spark_mixpanel")).containsExactly("1");
  }

  @Test
  void nullKeysNeverCollapse() {
    to(values("(1, 'a'), (1, 'b'), (NULL, 'c'), (NULL, 'c')")).option("key", "K").save();

    assertThat(query(file, "FROM t")).containsExactly("1|a", "null|c", "null|c");
  }

  @Test
  void aKeyIsRemembered() {
    to(values("(1, 'a')")).option("key", "K").save();
    to(values("(1, 'x'), (2, 'y')")).mode("append").save();
    to(values("(1, 'p'), (3, 'q'), (1, 'r')"))
        .mode("append")
        .option("on_conflict", "replace")
        .save();

    assertThat(query(file, "FROM t WHERE k > 0")).containsExactly("1|r", "2|y", "3|q");
  }

  @Test
  void onlyFramesOfWholeRecordsGetADefaultKey() {
    mixpanel.answer(reply(events(1, 1)));
    Dataset<Row> events = mixpanel.readDay().load();

    to(events.select("distinct_id")).save();
    assertThat(query(file, "FROM t")).hasSize(2);
    to(values("(1, 'a'), (1, 'b')").toDF("event_id", "seat")).mode("overwrite").save();
    assertThat(query(file, "FROM t")).hasSize(2);
    to(events.select("event_id")).mode("overwrite").save();
    assertThat(query(file, "FROM t")).hasSize(1);

    Dataset<Row> exploded = events.selectExpr("*", "explode(array(1, 2)) AS item");
    assertThatThrownBy(() -> to(exploded).mode("overwrite").save())
        .hasMessageContainingAll("explode", "'key'");
    to(exploded).mode("overwrite").option("key", "none").save();
    assertThat(query(file, "FROM t")).hasSize(4);
  }

  @Test
  void aFailedJobLeavesTheOldTableAndNoStaging() {
    to(values("(1, 'a')")).save();
    mixpanel.answer(
        request ->
            reply(parameter(request, "to_date").endsWith("1") ? events(1) : "terminated early"));
    Dataset<Row> broken =
        mixpanel
            .readDay()
            .options(Map.of("to_date", "2026-01-02", "chunk_days", "1", "max_retries", "0"))
            .load();

    assertThat(failureOf(() -> to(broken).mode("overwrite").save()))
        .isInstanceOf(TransferException.class);
    assertThat(
            failureOf(
                () -> to(values("(1, '{')").toDF("k", "properties")).mode("overwrite").save()))
        .isInstanceOf(StorageException.class);

    assertThat(query(file, "FROM t")).containsExactly("1|a");
    assertThat(file.getParent().toFile().list()).containsExactly("shop.db");
  }

  @Test
  void aDeadRunsStagingIsCleanedUp() throws IOException {
    Files.writeString(
        Files.createDirectories(Path.of(file + ".staging", "dead")).resolve("0-0.parquet"), "half");
    Files.createFile(file);

    to(values("(1, 'a')")).save();

    assertThat(file.getParent().toFile().list()).containsExactly("shop.db");
  }

  @Test
  void anAppendNeverDropsAColumnOrRoundsAValue() {
    to(values("(1, 'a')")).save();

    assertThatThrownBy(() -> to(values("(2, 'b')").toDF("k", "extra")).mode("append").save())
        .hasMessageContainingAll("'t'", "'extra'");
    assertThatThrownBy(() -> to(values("(3.5D, 'b')")).mode("append").save())
        .hasMessageContainingAll("3.5", "'k'", "INTEGER");
    to(values("(3D, 'b')")).mode("append").save();
    assertThat(query(file, "FROM t")).containsExactly("1|a", "3|b");
  }

  @Test
  void namesStayText() {
    String table = "x\"; DROP TABLE t; --'?";
    to(values("(1, 'a')")).save();

    for (int i = 0; i < 2; i++) {
      to(values("(1, 'a')").toDF("a\"b.`c", "it's ?%s"))
          .option("table", table)
          .option("key", "a\"b.`c")
          .mode("append")
          .save();
    }

    assertThat(query(file, "SELECT \"it's ?%s\" FROM t, " + Sql.name(table))).containsExactly("a");
  }

  @Test
  void halfAnEmojiOrAMapIsStillJson() {
    mixpanel.answer(
        reply(withProperties("{'time':1767268800,'s':'\\\\ud83d \\ud83d\\ude00\\ud83d'}")));

    to(mixpanel.readDay().load()).save();
    to(mixpanel.readDay().option("properties_type", "map").load()).option("table", "m").save();

    assertThat(query(file, "SELECT properties->>'s' FROM t")).containsExactly("\\ud83d 😀");
    assertThat(query(file, "SELECT typeof(properties), properties->>'time' FROM m"))
        .containsExactly("JSON|1767268800");
  }

  @Test
  void aKeyHoldsAcrossSmallBatches() {
    to(spark().range(0, 1050, 1, 2).selectExpr("id % 1000 AS id"))
        .option("batch_size", 100)
        .option("key", "id")
        .save();

    assertThat(query(file, "SELECT count(*), sum(id) FROM t")).containsExactly("1000|499500");
  }

  @Test
  void anEmptyFrameMakesAnEmptyTable() {
    to(values("(1, 'a')").where("false")).option("table", "empty").save();

    assertThat(query(file, "SELECT count(v) FROM empty")).containsExactly("0");
  }

  @Test
  void aFileOfMixpanelDataIsAppendedToUnderItsOwnKey() throws IOException {
    Files.createDirectories(file.getParent());
    query(
        file,
        "CREATE TABLE t (event_name VARCHAR NOT NULL, event_time TIMESTAMP NOT NULL, distinct_id VARCHAR NOT NULL, insert_id VARCHAR PRIMARY KEY, properties JSON)",
        "CREATE TABLE _metadata (table_name VARCHAR PRIMARY KEY, type VARCHAR NOT NULL, fetched_at TIMESTAMP NOT NULL, from_date DATE, to_date DATE, row_count INTEGER NOT NULL)",
        "INSERT INTO t VALUES ('Buy', '2026-01-01 12:00', 'u1', 'i1', '{}')",
        "INSERT INTO _metadata VALUES ('t', 'events', '2026-01-01', '2025-12-01', '2025-12-31', 1)");
    mixpanel.answer(
        reply(
            events(1, 2)
                + event("Other", Exports.properties(1))
                + "\n"
                + withProperties("{'time':1767268800}")));

    to(mixpanel.readDay().load()).mode("append").save();
    to(mixpanel.readDay().load()).mode("append").save();

    assertThat(query(file, "SELECT distinct_id, length(insert_id) FROM t"))
        .containsExactly("u1|2", "u2|2", "|32");
    assertThat(query(file, "SELECT from_date, to_date, row_count FROM _metadata"))
        .containsExactly("2025-12-01|2026-01-01|3");
    assertThat(logs.lines()).anyMatch(line -> line.contains("1 events were left out"));
  }

  @Test
  void aNewerFormatIsNotWrittenTo() {
    to(values("(1, 'a')")).save();
    query(file, "UPDATE _spark_mixpanel SET format_version = 2");

    assertThatThrownBy(() -> to(values("(2, 'b')")).mode("append").save())
        .hasMessageContaining("Upgrade");
  }

  @Test
  void aLockIsAClearErrorOrIsWaitedFor() throws IOException {
    file = folder.resolve("plain.db");
    try (LockHolder other = new LockHolder(file)) {
      assertThatThrownBy(() -> to(mixpanel.readDay().load()).save())
          .isInstanceOf(DatabaseLockedException.class)
          .hasMessageContainingAll("plain.db", "lock_timeout");
      assertThat(mixpanel.requests()).isEmpty();

      CompletableFuture.runAsync(
          other::close, CompletableFuture.delayedExecutor(500, TimeUnit.MILLISECONDS));
      to(values("(1, 'a')")).option("lock_timeout", "2m").save();
    }
    new LockHolder(file).close();
    assertThat(query(file, "FROM t")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "path, dbfs:/tmp/a.db, /local_disk0",
    "path, /Volumes/a/b/c.db, /local_disk0",
    "path, s3://bucket/a.db, /local_disk0",
    "table, _metadata, another name",
    "key, nope, Select it",
    "on_conflict, replace, no key",
    "batch_size, 99, 100 to 100",
    "tabel, t, Did you mean 'table'"
  })
  void badOptionsFailWithAdvice(String option, String value, String advice) {
    assertThatThrownBy(() -> to(values("(1, 'a')")).option(option, value).save())
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll(option, value, advice);
  }

  @Test
  void theDefaultFileIsTheProjects() {
    mixpanel
        .readDay()
        .load()
        .write()
        .format("duckdb")
        .option("table", "t")
        .mode("overwrite")
        .save();

    assertThat(Path.of(System.getProperty("user.home"), ".mp/data", mixpanel.project() + ".db"))
        .exists();
  }

  private DataFrameWriter<Row> to(Dataset<Row> frame) {
    return frame.write().format("duckdb").option("path", file.toString()).option("table", "t");
  }
}
