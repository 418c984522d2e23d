package io.github.sparkmixpanel.spark.compute;

import static io.github.sparkmixpanel.testing.Exports.json;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.SparkReports;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What surrounds the counting: sources, settings, detail rows and refusals. */
class ComputedReportsTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;

  @BeforeEach
  void shop() {
    events(
        "('Sign Up', '2025-03-02 23:30:00', 'ann', 'i1', '{\"plan\":\"pro\"}')",
        "('Buy', '2025-03-03 00:10:00', 'ann', 'i2', '{\"amount\":30,\"tags\":[\"a\",\"b\"]}')",
        "('Sign Up', '2025-03-03 10:00:00', 'bob', 'i3', '{\"plan\":\"free\"}')",
        "('Buy', '2025-03-05 10:00:00', 'ann', 'i4', '{\"amount\":12.5}')");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "insights  | events=Buy;group_by=plan,count;time_comparison={\"relative\":\"week\"}",
        "insights  | events=Buy;unit=hour",
        "insights  | events=Buy;mode=total",
        "insights  | events=Buy;mode=table;group_by=plan",
        "funnel    | steps=Sign Up,Buy;group_by=plan;time_comparison={\"relative\":\"month\"}",
        "funnel    | steps=Sign Up,Buy;mode=trends;unit=hour",
        "funnel    | steps=Sign Up,Buy;mode=table",
        "retention | born_event=Sign Up;return_event=Buy;group_by=plan;time_comparison={\"relative\":\"week\"}",
        "retention | born_event=Sign Up;return_event=Buy;mode=trends",
        "flow      | event=Sign Up;segments=plan",
        "flow      | event=Sign Up;mode=paths;segments=plan",
        "flow      | event=Sign Up;mode=tree"
      })
  void theColumnsAreMixpanels(String resource, String options) {
    Dataset<Row> computed = report(resource, options);

    assertThat(computed.schema())
        .isEqualTo(mixpanel.read().options(parse(options)).load(resource).schema());
    assertThat(computed.collectAsList()).isNotEmpty();
    assertThat(mixpanel.requests()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "insights  | where          | events=Buy;where={'op':'in_cohort','cohort':7}",
        "insights  | where          | events=Buy;where=user.plan IS NULL",
        "insights  | group_by       | events=Buy;group_by=user.plan",
        "insights  | group_by       | events=Buy;group_by={'property':{'custom_property_id':4}}",
        "insights  | events         | events={'cohort':7}",
        "insights  | events         | events=$custom_event:12",
        "insights  | math           | events=Buy;math=most_frequent;math_property=plan",
        "insights  | formula        | events=Buy,Sign Up;formula=A ^ B",
        "insights  | rolling        | events=Buy;math=cumulative_unique;rolling=3",
        "insights  | data_group_id  | events=Buy;data_group_id=3",
        "funnel    | reentry_mode   | steps=Sign Up,Buy;reentry_mode=aggressive",
        "funnel    | math           | steps=Sign Up,Buy;math=histogram;math_property=amount",
        "retention | math           | born_event=Sign Up;return_event=Buy;math=average"
      })
  void whatEventsCannotAnswerIsRefusedAtLoad(String resource, String option, String options) {
    assertThatThrownBy(() -> report(resource, json(options)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("Option '" + option + "'", "engine = mixpanel");
  }

  @Test
  void optionsOfTheOtherEngineAreRefused() {
    assertThatThrownBy(() -> report("insights", "events=Buy;engine=mixpanel"))
        .hasMessageContainingAll("source", "engine = mixpanel");
    assertThatThrownBy(() -> report("insights", "events=Buy;cache_dir=" + folder))
        .hasMessageContainingAll("cache_dir", "no source");
    assertThatThrownBy(
            () -> mixpanel.read().options(parse("steps=A,B;detail=users")).load("funnel"))
        .hasMessageContainingAll("detail", "engine = spark");
    assertThatThrownBy(
            () -> mixpanel.read().options(parse("steps=A,B;group_key=firm")).load("funnel"))
        .hasMessageContainingAll("group_key", "data_group_id");
  }

  @Test
  void aSourceThatCannotServeSaysWhy() {
    view("bare", "SELECT event_name, event_time, distinct_id FROM shop");
    view("nameless", "SELECT event_time, distinct_id FROM shop");
    view("texts", "SELECT event_name, string(event_time) AS event_time, distinct_id FROM shop");
    view(
        "broken",
        "SELECT event_name, event_time, distinct_id, '{\"amount\":' AS properties FROM shop");

    assertThat(rows("insights", "events=Buy;mode=total;source=bare", "count"))
        .containsExactly("2.0");
    assertThatThrownBy(() -> report("insights", "events=Buy;source=nowhere"))
        .hasMessageContainingAll("'source'", "'nowhere'");
    assertThatThrownBy(() -> report("insights", "events=Buy;source=nameless"))
        .hasMessageContaining("no column event_name");
    assertThatThrownBy(() -> report("insights", "events=Buy;source=texts"))
        .hasMessageContaining("cast it to TIMESTAMP");
    assertThatThrownBy(() -> report("insights", "events=Buy;source=bare;group_by=plan"))
        .hasMessageContainingAll("'group_by'", "'plan'");
    assertThat(
            failureOf(() -> report("insights", "events=Buy;source=broken;group_by=plan").count()))
        .hasMessageContaining("properties that cannot be read");
  }

  @Test
  void aMapOrATypedColumnServesAProperty() {
    view(
        "mapped",
        "SELECT event_name, event_time, distinct_id, from_json(properties, 'MAP<STRING,STRING>') AS properties FROM shop");
    view("joined", "SELECT *, 100 AS amount, upper(distinct_id) AS `Sales Rep` FROM shop");
    String sum = "events=Buy;mode=total;math=total;math_property=amount;";

    assertThat(rows("insights", sum + "source=mapped;group_by=tags", "tags", "count"))
        .containsExactlyInAnyOrder("a 30.0", "b 30.0", "undefined 12.5");
    assertThat(rows("insights", sum + "source=joined;group_by=Sales Rep", "`Sales Rep`", "count"))
        .containsExactly("ANN 200.0");
  }

  @Test
  void aFileIsAskedForTheNamesDaysAndColumnsThatAreNeeded() {
    spark().table("shop").write().parquet(folder + "/events");
    spark().read().parquet(folder + "/events").createOrReplaceTempView("lake");
    CompiledReport report =
        CompiledReport.Definition.of(FunnelQuery.of("Sign Up", "Buy").last(7), Instant.now())
            .compile();
    ReportSources sources =
        ReportSources.of(report.settings(), () -> spark().table("lake"), spark());
    ReportInput input = new ReportInput(sources.plan(report), sources);

    assertThat(input.rows().queryExecution().executedPlan().toString())
        .contains("In(event_name, [Buy,Sign Up])", "GreaterThanOrEqual(event_time")
        .doesNotContain("properties")
        .doesNotContain("Exchange");
  }

  @Test
  void aSecondActionSeesTheTableAsItIsThen() {
    spark()
        .table("shop")
        .write()
        .format("duckdb")
        .option("table", "events")
        .save(folder + "/shop.db");
    spark()
        .read()
        .format("duckdb")
        .option("table", "events")
        .load(folder + "/shop.db")
        .createOrReplaceTempView("stored");
    Dataset<Row> buys = report("insights", "events=Buy;mode=total;source=stored");
    assertThat(Sparks.<Double>column(buys.select("count"), "count")).containsExactly(2.0);

    spark()
        .table("shop")
        .where("insert_id = 'i2'")
        .write()
        .format("duckdb")
        .option("table", "events")
        .mode("overwrite")
        .save(folder + "/shop.db");

    assertThat(Sparks.<Double>column(buys.select("count"), "count")).containsExactly(1.0);
  }

  @Test
  void theProjectsSettingsMoveTheBorders() {
    String weekly = "events=Sign Up;unit=week;to_date=2025-03-03;";

    assertThat(rows("insights", weekly, "date", "count"))
        .containsExactly("2025-02-24 1.0", "2025-03-03 1.0");
    assertThat(rows("insights", weekly + "report_timezone=Europe/Paris", "date", "count"))
        .containsExactly("2025-02-24 0.0", "2025-03-03 2.0");
    assertThat(rows("insights", weekly + "week_start=sunday", "date", "count"))
        .containsExactly("2025-02-23 0.0", "2025-03-02 2.0");

    String inSession =
        "steps=Sign Up,Buy;math=conversion_rate_session;conversion_window=1;conversion_window_unit=session;report_timezone=Europe/Paris;";
    assertThat(rows("funnel", inSession, "count")).containsExactly("2.0", "0.0");
    assertThat(rows("funnel", inSession + "session_timeout=40m", "count"))
        .containsExactly("2.0", "1.0");
  }

  @Test
  void profilesAreJoinedByUser() {
    String signUps = signUpsWithProfiles();

    assertThat(rows("insights", signUps + "group_by=user.tier", "`user.tier`", "count"))
        .containsExactlyInAnyOrder("gold 1.0", "undefined 1.0");
  }

  @Test
  void aMappingMergesUsers() {
    view(
        "merged",
        "SELECT * FROM VALUES ('bob', 'ann'), ('bob', 'ann') t(distinct_id, resolved_distinct_id)");
    String signUps = signUpsWithProfiles();

    assertThat(rows("insights", signUps + "where=user.score > 5;identities_source=merged", "count"))
        .containsExactly("2.0");
    assertThat(rows("insights", signUps + "math=unique;identities_source=merged", "count"))
        .containsExactly("1.0");
  }

  @Test
  void twoProfilesOfOneUserAreRefused() {
    String signUps = signUpsWithProfiles();
    view("twins", "SELECT * FROM people UNION ALL SELECT 'ann', '{}', 8");

    assertThat(
            failureOf(
                () ->
                    report("insights", signUps + "where=user.score > 5;profiles_source=twins")
                        .count()))
        .hasMessageContainingAll("profiles_source", "'ann'");
  }

  @Test
  void aMappingToSeveralUsersIsRefused() {
    view(
        "torn",
        "SELECT * FROM VALUES ('bob', 'ann'), ('bob', 'eve') t(distinct_id, resolved_distinct_id)");
    String signUps = signUpsWithProfiles();

    assertThatThrownBy(() -> report("insights", signUps + "identities_source=torn").count())
        .hasStackTraceContaining("maps bob to several users");
  }

  @Test
  void aDeviceBelongsToItsFirstUserUnlessMergingIsOff() {
    events(
        "('View', '2025-03-03 10:00:00', '$device:d', 'i1', '{\"$device_id\":\"d\"}')",
        "('View', '2025-03-03 11:00:00', 'ann', 'i2', '{}')",
        "('Log In', '2025-06-01 00:00:00', 'ann', 'i3', '{\"$device_id\":\"d\",\"$user_id\":\"ann\"}')");
    String viewers = "events=View;math=unique;mode=total;";

    assertThat(rows("insights", viewers, "count")).containsExactly("1.0");
    assertThat(rows("insights", viewers + "identities_source=none", "count"))
        .containsExactly("2.0");
  }

  @Test
  void aGroupKeyTakesTheUsersPlace() {
    assertThat(
            rows(
                "insights",
                "events=Buy;math=unique;mode=total;group_key=tags;data_group_id=3",
                "count"))
        .containsExactly("2.0");
  }

  @Test
  void detailNamesTheUsersBehindTheNumbers() {
    assertThat(rows("funnel", "steps=Sign Up,Buy;detail=users;group_by=plan", "*"))
        .containsExactlyInAnyOrder(
            "ann pro 2 2025-03-02T23:30:00Z 2025-03-03T00:10:00Z",
            "bob free 1 2025-03-03T10:00:00Z null");
    assertThat(
            rows(
                "retention",
                "born_event=Sign Up;return_event=Buy;retention_unit=day;detail=users",
                "*"))
        .containsExactlyInAnyOrder(
            "ann 2025-03-02 0 2025-03-02T23:30:00Z 1", "ann 2025-03-02 2 2025-03-02T23:30:00Z 1");
  }

  @Test
  void javaPassesAFrameOrNamesAView() {
    FunnelQuery funnel =
        FunnelQuery.of("Sign Up", "Buy")
            .from(LocalDate.of(2025, 3, 1))
            .to(LocalDate.of(2025, 3, 9))
            .reportTimezone(ZoneId.of("Asia/Tokyo"))
            .weekStart(DayOfWeek.SUNDAY)
            .sessionTimeout(Duration.ofMinutes(5));

    assertThat(Sparks.<Double>column(SparkReports.compute(funnel, spark().table("shop")), "count"))
        .containsExactly(2.0, 1.0);
    assertThat(Query.fromOptions(funnel.toOptions())).isEqualTo(funnel);
    try (Workspace workspace = Workspace.builder().spark(spark()).open()) {
      assertThat(
              workspace
                  .query(funnel.source("shop").detailOfUsers())
                  .table()
                  .column("furthest_step"))
          .containsExactlyInAnyOrder(2, 1);
    }
  }

  @Test
  void aSourceIsTheReadingSessionsViewAsItWasAtTheLoad() {
    SparkSession other = spark().newSession();
    other
        .sql("SELECT 'Buy' AS event_name, current_timestamp() AS event_time, 'eve' AS distinct_id")
        .createOrReplaceTempView("shop");
    SparkSession.setActiveSession(spark());
    Dataset<Row> buys =
        other
            .read()
            .format("mixpanel")
            .options(parse("source=shop;events=Buy;mode=total"))
            .load("insights");
    other.sql(
        "CREATE TEMPORARY VIEW buys USING mixpanel OPTIONS (resource 'insights', source 'shop', events 'Buy', mode 'total')");
    other.catalog().dropTempView("shop");

    assertThat(Sparks.<Double>column(buys, "count")).containsExactly(1.0);
    assertThat(Sparks.<Double>column(other.table("buys"), "count")).containsExactly(1.0);
  }

  @ParameterizedTest
  @CsvSource({"unit=day, 1", "group_key=firms, 2"})
  void aSessionMayReserveTheKeywordsOfSql(String option, double expected) {
    SparkSession strict = spark().newSession();
    strict
        .sql(
            """
            SELECT 'Buy' AS event_name, current_timestamp() AS event_time, id AS distinct_id,
              'd' AS `$device_id`, 'ann' AS `$user_id`, array('a', 'b') AS firms
            FROM VALUES ('$device:d'), ('ann') t(id)""")
        .createOrReplaceTempView("shop");
    strict.conf().set("spark.sql.ansi.enabled", true);
    strict.conf().set("spark.sql.ansi.enforceReservedKeywords", true);
    Dataset<Row> buyers =
        strict
            .read()
            .format("mixpanel")
            .options(parse("source=shop;events=Buy;mode=total;math=unique;" + option))
            .load("insights");

    assertThat(Sparks.<Double>column(buyers, "count")).containsExactly(expected);
  }

  @Test
  void noSegmentIsCutOff() {
    view(
        "wide",
        "SELECT 'Buy' AS event_name, TIMESTAMP '2025-03-03' AS event_time, id % 9 AS distinct_id, id % 120000 AS sku FROM range(0, 240000, 1, 2)");

    assertThat(
            report("insights", "events=Buy;mode=total;group_by=sku;source=wide")
                .groupBy("count")
                .agg(functions.countDistinct("sku"))
                .collectAsList())
        .containsExactly(RowFactory.create(2.0, 120_000L));
  }

  private static void events(String... rows) {
    view(
        "shop",
        "SELECT a AS event_name, timestamp(b) AS event_time, c AS distinct_id, d AS insert_id, e AS properties FROM VALUES %s t(a, b, c, d, e)"
            .formatted(String.join(",", rows)));
  }

  private static void view(String name, String query) {
    spark().sql(query).createOrReplaceTempView(name);
  }

  private static List<String> rows(String resource, String options, String... columns) {
    return report(resource, options).selectExpr(columns).collectAsList().stream()
        .map(row -> row.mkString(" "))
        .toList();
  }

  private static Dataset<Row> report(String resource, String options) {
    return spark()
        .read()
        .format("mixpanel")
        .options(parse("source=shop;from_date=2025-03-01;to_date=2025-03-09;" + options))
        .load(resource);
  }

  private static Map<String, String> parse(String options) {
    return Stream.of(options.split(";"))
        .map(pair -> pair.split("=", 2))
        .collect(toMap(pair -> pair[0], pair -> pair[1], (first, later) -> later));
  }

  private static String signUpsWithProfiles() {
    view(
        "people",
        "SELECT * FROM VALUES ('ann', '{\"tier\":\"gold\"}', 7), ('eve', '{}', 1) t(distinct_id, properties, score)");
    return "events=Sign Up;mode=total;profiles_source=people;";
  }
}
