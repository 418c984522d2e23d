package io.github.sparkmixpanel.spark.write.duckdb;

import static io.github.sparkmixpanel.testing.DuckDbTarget.values;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.json;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.testing.DuckDbTarget;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuessedKeyTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;
  private DuckDbTarget db;

  @BeforeEach
  void chooseFile() {
    db = new DuckDbTarget(folder.resolve("shop.db"));
  }

  @Test
  void aUserInTwoCohortsIsNotDropped() {
    answerWithProfile("free");
    profiles().createOrReplaceTempView("c1");
    profiles().createOrReplaceTempView("c2");
    Dataset<Row> members =
        spark().sql("SELECT 1 cohort, distinct_id FROM c1 UNION ALL SELECT 2, distinct_id FROM c2");

    assertRefused(members, "[cohort]");

    db.append(members).option("key", "cohort, distinct_id").save();
    assertThat(db.query("FROM t")).containsExactly("1|u1", "2|u1");
  }

  @Test
  void anExplodeIsFoundWhateverHidesIt() {
    mixpanel.answer(reply(events(1)));
    Dataset<Row> exploded =
        mixpanel.readDay().load().selectExpr("*", "explode(array(1, 2)) AS item");

    assertRefused(exploded.localCheckpoint(), "[item]");
    assertRefused(throughParquet(exploded), "[item]");

    db.append(exploded.limit(1)).save();
    assertRefused(exploded, "[item]");
  }

  @Test
  void aColumnOfAJoinedEventIsNotTheRowsOwn() {
    mixpanel.answer(reply(events(1, 2)));
    mixpanel.readDay().load().createOrReplaceTempView("e");

    assertRefused(
        spark().sql("SELECT a.event_id, a.event_name, a.event_time, b.properties FROM e a, e b"),
        "[properties]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"skip", "replace"})
  void anIdThatIsStoredForAnotherProjectIsWarnedOf(String onConflict) {
    answerWithProfile("free");
    DataFrameReader read = mixpanel.read().option("metadata_columns", "project_id");
    db.append(read.option("project_id", 1).load("profiles")).save();
    Dataset<Row> second = read.option("project_id", 2).load("profiles");

    db.append(second).option("on_conflict", onConflict).save();

    assertThat(logs.lines())
        .anyMatch(line -> line.contains("set the option 'key' to 'project_id, distinct_id'"))
        .noneMatch(line -> line.contains("on_conflict = replace"));
  }

  @Test
  void rowsThatARememberedKeyLeavesOutAreWarnedOf() {
    db.append(spark().sql("SELECT 7 AS id, 0L AS v")).option("key", "id").save();

    db.append(spark().sql("SELECT 1 AS id, id AS v FROM range(3)")).save();

    assertThat(logs.lines()).anyMatch(line -> line.contains("2 of the rows were left out"));
  }

  @Test
  void oneIdInTwoProjectsIsTwoProfiles() {
    mixpanel.answer(
        request ->
            reply(
                page(MockMixpanel.parameter(request, "project_id").equals("7") ? "pro" : "free")));

    assertRefused(
        profiles().union(mixpanel.read().option("project_id", 7).load("profiles")), "[properties]");
  }

  @Test
  void oneIdInTwoKindsOfGroupOrUnderTwoProjectSecretsIsTwoProfiles() {
    AtomicInteger requests = new AtomicInteger();
    mixpanel.answer(request -> reply(page("plan" + requests.incrementAndGet())));
    Dataset<Row> companies = mixpanel.read().option("group_id", "company").load("profiles");

    assertRefused(profiles().union(companies), "[properties]");
    assertRefused(profilesOfSecret("one").union(profilesOfSecret("two")), "[properties]");

    db.append(companies.union(companies)).save();
    assertThat(db.query("SELECT count(*) FROM t")).containsExactly("1");
  }

  @Test
  void versionsOfOneEventMayDifferInWhatMixpanelSupplied() {
    String version = "{'time':1767268800,'$insert_id':'i','mp_processing_time_ms':%1$s,'try':%1$s}";
    mixpanel.answer(reply(withProperties(version.formatted(1), version.formatted(2))));
    Dataset<Row> events =
        mixpanel
            .readDay()
            .option("columns", "mp_processing_time_ms LONG, try INT")
            .load()
            .selectExpr("*", "current_timestamp() AS loaded_at");
    events.createOrReplaceTempView("e");
    Dataset<Row> renamed = spark().sql("SELECT event_id, try AS attempt FROM e");

    for (Dataset<Row> frame : List.of(events, throughParquet(events), renamed.union(renamed))) {
      db.overwrite(frame).save();
      assertThat(db.query("SELECT count(*) FROM t")).containsExactly("1");
    }
    db.query("DROP TABLE t");
    assertRefused(events.selectExpr("*", "try * 2 AS twice"), "[twice]");
  }

  @Test
  void aKeyThatWasNamedEarlierStillDropsRepeats() {
    db.append(values("(1, 'a')").toDF("event_id", "v")).option("key", "event_id").save();

    db.append(values("(2, 'b'), (2, 'c')").toDF("event_id", "v")).save();

    assertThat(db.query("FROM t")).containsExactly("1|a", "2|b");
  }

  @Test
  void skippedRowsThatDifferInComputedColumnsAreWarnedOf() {
    answerWithProfile("free");
    db.append(profiles().selectExpr("*", "1 AS same", "current_timestamp() AS loaded_at")).save();
    answerWithProfile("pro");

    db.append(profiles().selectExpr("*", "1 AS same", "current_timestamp() AS loaded_at")).save();

    assertThat(db.query("SELECT properties->>'plan' FROM t")).containsExactly("free");
    assertThat(logs.lines())
        .filteredOn(line -> line.contains("differ"))
        .singleElement()
        .asString()
        .contains("1 skipped rows", "in [loaded_at]");
  }

  private void assertRefused(Dataset<Row> frame, String columns) {
    assertThatThrownBy(() -> db.append(frame).save())
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("differ in " + columns, "'key'");
  }

  private Dataset<Row> throughParquet(Dataset<Row> frame) {
    String path = folder.resolve("parquet").toString();
    frame.write().parquet(path);
    return spark().read().parquet(path);
  }

  private Dataset<Row> profiles() {
    return mixpanel.read().load("profiles");
  }

  private Dataset<Row> profilesOfSecret(String secret) {
    return spark()
        .read()
        .format("mixpanel")
        .option("base_url", mixpanel.connection().get("base_url"))
        .option("api_secret", secret)
        .load("profiles");
  }

  private void answerWithProfile(String plan) {
    mixpanel.answer(reply(page(plan)));
  }

  private static String page(String plan) {
    return json(
        "{'session_id':'s','page_size':9,'results':[{'$distinct_id':'u1','$properties':{'plan':'"
            + plan
            + "'}}]}");
  }
}
