package io.github.sparkmixpanel.spark;

import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.testing.DailyEvents;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Replies;
import io.github.sparkmixpanel.testing.Sparks;
import io.github.sparkmixpanel.testing.TempHome;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Spark can do once it knows which tables are the same, and which are small. */
class QueryPlansTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final TempHome home = new TempHome();

  @BeforeEach
  void serve() {
    mixpanel.answer(
        request ->
            switch (request.getUrl().replaceAll("\\?.*|.*/(?=\\w+\\?)", "")) {
              case "export" -> DailyEvents.answer(request);
              case "names" -> Replies.reply("['Buy','View']");
              default ->
                  Replies.reply(
                      "{'page':0,'page_size':9,'total':1,'session_id':'s','results':[{'$distinct_id':'u1','$properties':{}}]}");
            });
  }

  @AfterEach
  void forget() {
    spark().catalog().clearCache();
  }

  @ParameterizedTest
  @ValueSource(strings = {"profiles", "events", "event_names"})
  void aCachedTableOfTheCatalogIsDownloadedOnce(String table) {
    SparkSession spark =
        withCatalog(
            RawOptions.overlay(
                mixpanel.connection(), Map.of("from_date", "2026-01-01", "to_date", "2026-01-01")));

    spark.sql("CACHE TABLE mp." + table);
    assertThat(spark.sql("SELECT * FROM mp." + table).collectAsList()).isNotEmpty();
    assertThat(spark.table("mp." + table).count()).isPositive();
    assertThat(mixpanel.requests()).hasSize(1);

    spark.sql("UNCACHE TABLE mp." + table);
    spark.table("mp." + table).count();
    assertThat(mixpanel.requests()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"profiles", "event_names"})
  void aCachedTableNeverAnswersForAnotherSession(String resource) {
    String config =
        "[accounts.a]\ntype = 'service_account'\nregion = 'us'\nusername = 'u'\nsecret = 's'\ndefault_project = '1'\n[active]\naccount = 'a'\nworkspace = %s\n";
    SparkSession spark = withCatalog(Map.of("base_url", mixpanel.url()));

    home.write(".mp/config.toml", config.formatted(1));
    spark.table("mp." + resource).cache().count();
    spark.table("mp." + resource).count();
    home.write(".mp/config.toml", config.formatted(2));
    spark.table("mp." + resource).count();

    assertThat(mixpanel.parameters("workspace_id")).containsExactly("1", "2");
  }

  @Test
  void aCachedFileNeverAnswersForItsSuccessor() {
    SparkSession spark =
        withCatalog(Map.of("files", home.write("e.json", Exports.events(1)).toString()));
    spark.table("mp.events").cache().count();

    home.write("e.json", Exports.events(1, 2));

    assertThat(spark.table("mp.events").count()).isEqualTo(2);
  }

  @Test
  void aNewLoadNeverGetsTheCachedRowsOfAnEarlierOne() {
    mixpanel.answer(Exports.reply(Exports.events(1)), Exports.reply(Exports.events(1, 2)));

    assertThat(mixpanel.readDay().load().cache().count()).isEqualTo(1);
    assertThat(mixpanel.readDay().load().count()).isEqualTo(2);
  }

  @Test
  void aListingNarrowsAJoinWithoutAHint() {
    Dataset<Row> names = mixpanel.read().load("event_names").where("name LIKE 'B%'");
    Dataset<Row> events = mixpanel.readDay().load();
    Dataset<Row> joined = events.join(names, events.col("event_name").equalTo(names.col("name")));

    assertThat(Sparks.plan(joined)).contains("BroadcastHashJoin");
    assertThat(mixpanel.requests()).isEmpty();
    assertThat(column(joined, "insert_id")).containsExactly("2026-01-01 Buy");
    assertThat(mixpanel.parameters("event")).containsExactly(null, "[\"Buy\"]");
  }

  @Test
  void aDuckDbTableIsBroadcastIfTheColumnsInUseAreSmall() {
    Map<String, String> table = Map.of("path", home.resolve("t.db").toString(), "table", "t");
    spark()
        .range(2000)
        .selectExpr("if(id = 0, 'Buy', id) AS event_name", "id", "repeat('x', 9000) AS wide")
        .write()
        .format("duckdb")
        .options(table)
        .save();
    Dataset<Row> stored = spark().read().format("duckdb").options(table).load();
    Dataset<Row> events = mixpanel.readDay().load();

    assertThat(Sparks.plan(events.join(stored, "event_name"))).doesNotContain("BroadcastHashJoin");
    assertThat(column(events.join(stored.drop("wide").where("id < 1"), "event_name"), "insert_id"))
        .containsExactly("2026-01-01 Buy");
    assertThat(mixpanel.parameters("event")).containsExactly("[\"Buy\"]");
  }

  @Test
  void aJoinNarrowsOnlyItsOwnUseOfAFrame() {
    Dataset<Row> names =
        mixpanel.read().load("event_names").where("name LIKE 'B%'").toDF("event_name");
    Dataset<Row> events = mixpanel.readDay().load().select("event_name", "insert_id");

    assertThat(column(events.join(names, "event_name").union(events), "insert_id"))
        .containsExactlyInAnyOrder("2026-01-01 Buy", "2026-01-01 Buy", "2026-01-01 View");
    assertThat(mixpanel.parameters("event")).contains("[\"Buy\"]");
  }

  /** Spark does not inline a CTE that is not deterministic, so both of its uses share one scan. */
  @Test
  void aJoinInOneUseOfASharedCteLosesNoRowOfTheOther() {
    mixpanel.read().load("event_names").createOrReplaceTempView("names");
    mixpanel.readDay().load().createOrReplaceTempView("day");

    Dataset<Row> both =
        spark()
            .sql(
                """
      WITH e AS (SELECT event_name, insert_id, rand(1) AS r FROM day)
      SELECT insert_id, r FROM e JOIN names ON event_name = name WHERE name LIKE 'B%'
      UNION ALL SELECT insert_id, r FROM e""");

    assertThat(column(both, "insert_id"))
        .containsExactlyInAnyOrder("2026-01-01 Buy", "2026-01-01 Buy", "2026-01-01 View");
  }

  @Test
  void aSmallFileIsBroadcast() {
    Dataset<Row> saved =
        spark()
            .read()
            .format("mixpanel")
            .option("files", home.write("e.json", Exports.events(1)).toString())
            .load();

    assertThat(Sparks.plan(mixpanel.readDay().load().join(saved, "event_id")))
        .contains("BroadcastHashJoin");
  }

  private static SparkSession withCatalog(Map<String, String> settings) {
    SparkSession spark = spark().newSession();
    spark.conf().set("spark.sql.catalog.mp", MixpanelCatalog.class.getName());
    settings.forEach((name, value) -> spark.conf().set("spark.sql.catalog.mp." + name, value));
    return spark;
  }
}
