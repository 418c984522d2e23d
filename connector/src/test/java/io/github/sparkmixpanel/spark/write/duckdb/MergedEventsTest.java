package io.github.sparkmixpanel.spark.write.duckdb;

import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.TableInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.testing.DuckDbTarget;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergedEventsTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;
  private DuckDbTarget db;

  @BeforeEach
  void chooseFile() {
    db = new DuckDbTarget(folder.resolve("shop.db"));
  }

  @ParameterizedTest
  @CsvSource({"json, json", "map, map", "json, map", "map, json"})
  void anEventStaysOneRowThroughEveryMerge(String storedType, String laterType) {
    db.append(day(visitor(null)).option("properties_type", storedType).load()).save();
    List<String> before = db.query("FROM t ORDER BY ALL");

    db.append(day(visitor("u9")).option("properties_type", laterType).load()).save();
    assertThat(db.query("FROM t ORDER BY ALL")).hasSize(3).isEqualTo(before);

    for (String user : List.of("u9", "u10")) {
      Dataset<Row> merged = day(visitor(user)).option("properties_type", laterType).load();
      db.append(merged).option("on_conflict", "replace").save();
      assertThat(db.query("SELECT event_id, distinct_id, properties->>'distinct_id' FROM t"))
          .containsExactlyInAnyOrderElementsOf(
              rowsOf(merged, "event_id, distinct_id, distinct_id"));
    }

    db.append(day(visitor(null)).option("properties_type", storedType).load()).save();
    assertThat(users()).containsExactly("other", "u10", "u10");
    assertThat(warnings()).isEmpty();
  }

  @Test
  void inOneWriteTheFirstVersionStaysOrTheMergedOneReplaces() {
    Dataset<Row> both = day(visitor(null) + visitor("u9") + visitor(null)).load();

    db.overwrite(both).save();
    assertThat(users()).containsExactly("$device:d1", "$device:d1", "other");

    db.overwrite(both.localCheckpoint()).option("on_conflict", "replace").save();
    assertThat(users()).containsExactly("other", "u9", "u9");
  }

  @Test
  void aFrameOfFewColumnsIsMatchedByTheMetadataColumn() {
    db.append(few(visitor(null))).save();
    db.append(few(visitor("u9"))).save();
    assertThat(users()).containsExactly("$device:d1", "$device:d1", "other");

    db.append(few(visitor("u9"))).option("on_conflict", "replace").save();
    db.append(few(visitor("u10"))).option("on_conflict", "replace").save();
    db.append(few(visitor(null))).save();

    assertThat(users()).containsExactly("other", "u10", "u10");
    assertThat(db.query("SELECT column_name FROM (DESCRIBE t)"))
        .containsExactly("event_id", "event_name", "event_time", "distinct_id");
    assertThat(warnings()).isEmpty();
    try (Workspace workspace = Workspace.builder().path(db.file()).open()) {
      assertThat(workspace.tables()).map(TableInfo::name).containsExactly("t");
      workspace.drop("t");
      assertThat(workspace.sql("FROM _spark_mixpanel.original_event_ids").rows()).isEmpty();
    }
  }

  @Test
  void aVisibleOriginalIdServesWhereThePlanIsGone() {
    for (String user : List.of("u9", "u10")) {
      Dataset<Row> events =
          day(visitor(user)).option("metadata_columns", "original_event_id").load();
      db.append(events.drop("properties").localCheckpoint()).save();
    }

    assertThat(users()).containsExactly("other", "u9", "u9");
    assertThat(warnings()).isEmpty();
  }

  @Test
  void aCachedFrameIsNotFetchedAgainToRecogniseAMerge() {
    db.append(few(visitor(null))).save();
    Dataset<Row> cached = few(visitor("u9")).cache();
    cached.count();
    db.append(cached).save();
    cached.unpersist();

    assertThat(mixpanel.requests()).hasSize(2);
  }

  @Test
  void aMergeThatCannotBeRecognisedIsWarnedOf() {
    db.append(few(visitor(null))).save();
    Dataset<Row> cached = few(visitor("u9")).cache();
    cached.count();
    db.append(cached).save();
    cached.unpersist();

    assertThat(warnings()).singleElement().asString().contains("2 new events", "original_event_id");
  }

  @Test
  void aMergeBehindRenamedColumnsIsWarnedOf() {
    for (String export : List.of(visitor("u9"), visitor("u9"), visitor("u10"))) {
      assertThat(warnings()).isEmpty();
      day(export).load().createOrReplaceTempView("e");
      db.append(spark().sql("SELECT event_id, event_name event, event_time ts, properties FROM e"))
          .save();
    }

    assertThat(warnings()).singleElement().asString().contains("2 new events", "event_name");
  }

  @Test
  void aKeyOfSeveralColumnsIsWarnedOf() {
    db.append(day(visitor(null)).load()).option("key", "event_id, event_name").save();
    db.append(day(visitor("u9")).load()).save();

    assertThat(warnings()).singleElement().asString().contains("event_id of 2 events");
  }

  @Test
  void aTableOfMixpanelDataTakesTheMerge() {
    db.query(
        "CREATE TABLE t (event_name VARCHAR NOT NULL, event_time TIMESTAMP NOT NULL, distinct_id VARCHAR NOT NULL, insert_id VARCHAR PRIMARY KEY, properties JSON)");
    db.append(day(visitor(null)).load()).save();
    assertThat(warnings()).singleElement().asString().contains("1 events were left out");

    db.append(day(visitor("u9")).load()).save();
    assertThat(users()).containsExactly("$device:d1", "$device:d1");

    String withoutOther = visitor("u9").lines().limit(2).collect(joining("\n", "", "\n"));
    db.append(day(withoutOther).load()).option("on_conflict", "replace").save();
    assertThat(users()).containsExactly("u9", "u9");
  }

  @Test
  void aFetchRecognisesTheMerge() {
    Fetch fetch = Fetch.into("t").from("2026-01-01").to("2026-01-01").append();
    try (Workspace workspace =
        Workspace.builder().spark(spark()).options(mixpanel.connection()).path(db.file()).open()) {
      mixpanel.answer(reply(visitor(null)), reply(visitor("u9")));
      workspace.fetchEvents(fetch).orThrow();
      assertThat(workspace.fetchEvents(fetch))
          .extracting("rows", "skippedRows")
          .containsExactly(0L, 3L);
    }
  }

  @Test
  void aStreamTakesTheMerge() throws Exception {
    db.append(day(visitor(null)).load()).save();
    mixpanel.answer(reply(visitor("u9")));

    spark()
        .readStream()
        .format("mixpanel")
        .options(mixpanel.connection())
        .options(Map.of("from_date", "2026-01-01", "to_date", "2026-01-01"))
        .load()
        .writeStream()
        .format("duckdb")
        .options(Map.of("table", "t", "on_conflict", "replace"))
        .option("checkpointLocation", folder.resolve("checkpoint").toString())
        .trigger(Trigger.AvailableNow())
        .start(db.file().toString())
        .awaitTermination();

    assertThat(users()).containsExactly("other", "u9", "u9");
  }

  @Test
  void thousandsOfEventsInOneSecondAreToldApart() {
    for (String ids :
        List.of("'distinct_id':'d%s'", "'distinct_id':'u','$distinct_id_before_identity':'d%s'")) {
      String[] crowd =
          IntStream.range(0, 1500)
              .mapToObj(n -> ("{'time':1767268800," + ids + ",'cut':'\\ud83d'}").formatted(n))
              .toArray(String[]::new);
      db.append(day(withProperties(crowd)).load()).option("on_conflict", "replace").save();
    }

    assertThat(db.query("SELECT distinct_id, count(*), count(DISTINCT event_id) FROM t GROUP BY 1"))
        .containsExactly("u|1500|1500");
  }

  /** A visitor's events with and without an $insert_id, and another user's with the same one. */
  private static String visitor(String mergedInto) {
    String ids =
        mergedInto == null
            ? "'distinct_id':'$device:d1'"
            : "'distinct_id':'" + mergedInto + "','$distinct_id_before_identity':'$device:d1'";
    return withProperties(
        "{'time':1767268800000," + ids + ",'$insert_id':'i1'}",
        "{'time':1767268800000," + ids + ",'n':1.5,'tags':['a']}",
        "{'time':1767268800000,'distinct_id':'other','$insert_id':'i1'}");
  }

  private DataFrameReader day(String export) {
    mixpanel.answer(reply(export));
    return mixpanel.readDay();
  }

  private Dataset<Row> few(String export) {
    return day(export).load().select("event_id", "event_name", "event_time", "distinct_id");
  }

  private List<String> users() {
    return db.query("SELECT distinct_id FROM t ORDER BY 1");
  }

  private List<String> warnings() {
    return logs.lines().stream()
        .filter(line -> line.startsWith("DuckDB table") && !line.contains("rows added"))
        .toList();
  }

  private static List<String> rowsOf(Dataset<Row> frame, String columns) {
    return frame.selectExpr("concat_ws('|', " + columns + ")").collectAsList().stream()
        .map(row -> row.getString(0))
        .toList();
  }
}
