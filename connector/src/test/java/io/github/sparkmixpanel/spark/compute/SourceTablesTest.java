package io.github.sparkmixpanel.spark.compute;

import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.testing.DuckDbFiles;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reports over tables as people have them. */
class SourceTablesTest extends OnBothEngines {
  private static final String BUY =
      "SELECT 'Buy' AS event_name, TIMESTAMP '2025-03-03 12:00:00' AS event_time, 'ann' AS distinct_id, ";
  private static final String TOTAL = "events=Buy;mode=total;";

  @Test
  void textInAMapStaysTextUnlessItSurvivesTheRoundTrip() {
    table(
        "events",
        BUY + "map('v', v) AS properties FROM VALUES ('1.1'), ('1.10'), ('[\"a\"]') t(v)");

    assertThat(rows("insights", TOTAL + "group_by=v", "v", "count"))
        .containsExactlyInAnyOrder("1.1 1.0", "1.10 1.0", "a 1.0");
    assertThat(rows("insights", TOTAL + "where=v = '1.10'", "count")).containsExactly("1.0");
  }

  @Test
  void aNumberAsTheTimeIsRefusedWithItsConversions() {
    table(
        "events", "SELECT 'Buy' AS event_name, 1741003200000 AS event_time, 'ann' AS distinct_id");

    assertRefused("insights", TOTAL, "BIGINT", "timestamp_millis", "timestamp_seconds", "epoch_ms");
  }

  @Test
  void aDateIsADayOfTheReportsZone() {
    table(
        "events",
        "SELECT 'Buy' AS event_name, DATE '2025-03-02' + int(id) AS event_time, 'ann' AS distinct_id FROM range(4)");

    assertThat(
            rows(
                "insights",
                "events=Buy;to_date=2025-03-04;report_timezone=America/Los_Angeles",
                "date",
                "count"))
        .containsExactly("2025-03-03 1.0", "2025-03-04 1.0");
  }

  @Test
  void datesAreADayApartWhenTheClocksGoForward() {
    table(
        "events",
        "SELECT *, 'ann' AS distinct_id FROM VALUES ('Join', DATE '2025-03-09'), ('Buy', DATE '2025-03-10') t(event_name, event_time)");

    assertThat(
            rows(
                "retention",
                "born_event=Join;return_event=Buy;retention_unit=day;report_timezone=America/Los_Angeles;detail=users",
                "bucket"))
        .containsExactly("1");
  }

  @Test
  void aTimeWithoutAZoneIsTheWallClockOfTheReportsZone() {
    spark()
        .sql(
            "SELECT 'Buy' AS event_name, to_timestamp_ntz(t) AS event_time, 'ann' AS distinct_id"
                + " FROM VALUES ('2025-03-02 23:59:59.999999'), ('2025-03-03 00:00:00'), ('2025-03-09 23:30:00'), ('2025-03-10 00:00:00') t(t)")
        .createOrReplaceTempView("events");

    Sparks.withSettings(
        Map.of("spark.sql.session.timeZone", "Asia/Tokyo"),
        () ->
            assertThat(inSpark("sessions", "report_timezone=America/Los_Angeles", "session_start"))
                .containsExactly("2025-03-03T08:00:00Z", "2025-03-10T06:30:00Z"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'pro' AS PLAN, '{}' AS properties                             | plan",
        "'old' AS PLAN, '{\"plan\":\"pro\"}' AS properties             | plan",
        "named_struct('category', 'pro') AS device, '{}' AS properties | device.category",
        "named_struct('Plan', 'pro') AS properties                     | plan",
        "named_struct('a', named_struct('b', 'pro')) AS properties     | a.b"
      })
  void theColumnThatANameMeansServesIt(String columns, String property) {
    table("events", BUY + columns);

    assertThat(rows("insights", TOTAL + "group_by=" + property, property, "count"))
        .containsExactly("pro 1.0");
  }

  @Test
  void aFieldThatTheSchemaLacksIsRefusedByName() {
    table("events", BUY + "named_struct('amount', 5) AS properties");
    assertRefused(
        "insights",
        TOTAL + "math=total;math_property=amuont",
        "'amuont'",
        "Did you mean 'amount'?");

    table("events", BUY + "named_struct('category', 'a') AS device, '{}' AS properties");
    assertRefused(
        "insights", TOTAL + "group_by=device.categroy", "Did you mean 'device.category'?");
  }

  @Test
  void aNameThatMatchedNothingIsWarnedOfOnce() {
    events("View | 03 10:00:00 | ann | {'plan':'pro'}", "Purchase | 03 11:00:00 | bob");

    rows("funnel", "steps=View,Purchse;group_by=plna", "count");

    assertThat(logs.lines()).filteredOn(line -> line.contains("matched nothing")).hasSize(2);
    assertThat(warningsOfDuckDb)
        .containsExactly(
            "Option 'steps' names the event 'Purchse', which matched nothing in what the report read. Did you mean 'Purchase'?",
            "Option 'group_by' names the property 'plna', which matched nothing in what the report read. Did you mean 'plan'?");
  }

  @Test
  void aTypoIsWarnedOfWhenOnlyTheFirstUsersAreShown() {
    table(
        "events",
        "SELECT 'View' AS event_name, TIMESTAMP '2025-03-03' AS event_time, id AS distinct_id FROM range(100)");

    report("funnel", "steps=View,Biy;detail=users").head();

    assertThat(logs.lines()).singleElement().asString().contains("'Biy'", "matched nothing");
  }

  @Test
  void sparksOptionForATimeZoneIsWarnedOf() {
    events("Buy | 03 10:00:00 | ann");

    report("insights", TOTAL + "timezone=Asia/Tokyo");

    assertThat(logs.lines()).singleElement().asString().contains("no effect", "report_timezone");
  }

  @Test
  void aJsonColumnOfDuckDbLosesItsQuotes() {
    DuckDbFiles.query(
        file(),
        """
        CREATE TABLE events AS SELECT p->'name' AS event_name, TIMESTAMP '2025-03-03' AS event_time, 'ann' AS distinct_id, p->'plan' AS plan
        FROM (SELECT '{"name": "Buy", "plan": "pro"}'::JSON AS p)""");

    assertThat(inDuckDb("insights", TOTAL + "group_by=plan").rows())
        .containsExactly(List.of("Buy [Total Events]", "pro", 1.0));
  }

  @Test
  void aFloatingIdMeetsAWholeOne() {
    table(
        "events",
        "SELECT 'Buy' AS event_name, TIMESTAMP '2025-03-03' AS event_time, 12345678D AS distinct_id, '{\"firm\":12345678.0}' AS properties");
    table("people", "SELECT 12345678L AS distinct_id, 'pro' AS plan");
    String byPlan = TOTAL + "group_by=user.plan;profiles_source=people;";

    assertThat(rows("insights", byPlan, "user.plan")).containsExactly("pro");
    assertThat(rows("insights", byPlan + "group_key=firm", "user.plan")).containsExactly("pro");
  }

  @Test
  void typedValuesGiveTheSameSegmentsInBothEngines() {
    table(
        "events",
        BUY
            + "0.1F AS f, double('NaN') AS n, 1.50BD AS d, true AS b, array('x') AS l, TIMESTAMP '2025-01-01 10:00:00' AS t, '{\"a/~b\":1}' AS properties");

    assertThat(
            rows(
                "insights",
                TOTAL + "group_by=f,n,d,b,l,t,a/~b",
                "f",
                "n",
                "d",
                "b",
                "l",
                "t",
                "a/~b"))
        .containsExactly("0.1 NaN 1.5 true x 2025-01-01T10:00:00.000Z 1");
  }

  @Test
  void mappedIdsAreOneUser() {
    events("Buy | 03 10:00:00 | ann", "Buy | 03 11:00:00 | old");
    table("merged", "SELECT 'old' AS distinct_id, 'ann' AS resolved_distinct_id");

    assertThat(rows("insights", TOTAL + "math=unique;identities_source=merged", "count"))
        .containsExactly("1.0");
  }

  @Test
  void microsecondsOrderEvents() {
    events(
        "Z | 03 10:00:00.000100 | ann",
        "B | 03 10:00:00.000200 | ann",
        "A | 03 10:00:00.000300 | ann");

    assertThat(rows("flow", "event=Z;forward=2;mode=paths", "event"))
        .containsExactly("Z", "B", "A");
    assertThat(rows("retention", "born_event=Z;return_event=B;detail=users", "bucket"))
        .containsExactly("0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date(event_time)",
        "string(date(event_time))",
        "int(date_format(event_time, 'yyyyMMdd'))"
      })
  void onlyThePartitionsNearTheRangeAreOpened(String day) throws IOException {
    table(
        "events",
        "SELECT *, %s AS day FROM (SELECT 'Buy' AS event_name, TIMESTAMP '2025-03-01' + make_dt_interval(id) AS event_time, 'ann' AS distinct_id FROM range(11))"
            .formatted(day));
    String pruned = TOTAL + "source_date_column=day;";
    assertThat(rows("insights", pruned, "count")).containsExactly("7.0");
    Path lake = folder.resolve("lake");
    spark().table("events").write().partitionBy("day").parquet("" + lake);
    spark()
        .read()
        .schema(spark().table("events").schema())
        .parquet("" + lake)
        .createOrReplaceTempView("events");
    try (Stream<Path> files = Files.walk(lake)) {
      for (Path file :
          files.filter(file -> file.getParent().toString().matches(".*03-?(01|11)")).toList()) {
        Files.writeString(file, "opening this fails");
      }
    }

    assertThat(inSpark("insights", pruned, "count")).containsExactly("7.0");
  }

  @Test
  void aDateColumnOfAnotherFormLosesNoRow() {
    table("events", BUY + "'2024' AS day");

    assertThat(rows("insights", TOTAL + "source_date_column=day", "count")).containsExactly("1.0");
  }

  @Test
  void aSqlViewFollowsItsTable() {
    SparkSession spark = spark().newSession();
    spark.sql(
        "CREATE TABLE growing (event_name STRING, event_time TIMESTAMP, distinct_id STRING) USING parquet LOCATION '%s/t'"
            .formatted(folder));
    spark.sql(
        "CREATE TEMPORARY VIEW buys USING mixpanel OPTIONS (resource 'insights', source 'growing', events 'Buy', mode 'total')");
    List<Double> counts = new ArrayList<>();

    for (int i = 0; i < 4; i++) {
      spark.sql("INSERT INTO growing VALUES ('Buy', current_timestamp(), 'ann')");
      counts.addAll(Sparks.column(spark.table("buys"), "count"));
    }

    spark.sql("DROP TABLE growing");
    assertThat(counts).containsExactly(1.0, 2.0, 3.0, 4.0);
  }

  @Test
  void onlyASqlViewFollowsAViewThatIsReplaced() {
    events("Buy | 03 10:00:00 | ann");
    Dataset<Row> frame = report("insights", TOTAL);
    spark()
        .sql(
            "CREATE OR REPLACE TEMPORARY VIEW buys USING mixpanel OPTIONS (resource 'insights', source 'events', events 'Buy', mode 'total', from_date '2025-03-03')");

    events("Buy | 03 10:00:00 | ann", "Buy | 03 10:00:00 | bob");

    assertThat(Sparks.<Double>column(spark().table("buys"), "count")).containsExactly(2.0);
    assertThat(Sparks.<Double>column(frame, "count")).containsExactly(1.0);
  }

  @Test
  void aReportOfNothingHasItsZerosUnderAdaptiveExecution() {
    events("View | 03 10:00:00 | ann");

    Sparks.withSettings(
        Map.of("spark.sql.adaptive.enabled", "true"),
        () -> assertThat(rows("insights", TOTAL, "count")).containsExactly("0.0"));
  }

  @Test
  void aColumnThatRepeatsOnePropertyDoesNotServeItsTwinInAnotherCase() {
    table(
        "events",
        BUY
            + "'free' AS plan, properties FROM VALUES ('{\"plan\":\"free\"}'), ('{\"plan\":\"free\",\"Plan\":\"Gold\"}') t(properties)");

    assertThat(rows("insights", TOTAL + "group_by=Plan", "Plan"))
        .containsExactlyInAnyOrder("Gold", "undefined");
  }

  @Test
  void aGroupKeyThatMatchedNothingIsNamed() {
    events("Buy | 03 10:00:00 | ann | {'company':'Acme'}");

    rows("insights", TOTAL + "group_key=compnay", "count");

    assertThat(warningsOfDuckDb)
        .anyMatch(
            warning ->
                warning.contains("'compnay'") && warning.contains("Did you mean 'company'?"));
  }

  @Test
  void aReportKeepsItsTableWhenTheDatabaseChanges() {
    SparkSession spark = spark().newSession();
    for (String database : List.of("staging", "prod")) {
      spark.sql("CREATE DATABASE %s LOCATION '%s/%1$s'".formatted(database, folder));
      spark.sql("USE " + database);
      spark.sql(
          "CREATE TABLE events USING parquet AS " + BUY + "'%s' AS origin".formatted(database));
    }
    Dataset<Row> report =
        spark
            .read()
            .format("mixpanel")
            .options(
                Map.of(
                    "source",
                    "events",
                    "events",
                    "Buy",
                    "mode",
                    "total",
                    "from_date",
                    "2025-03-03",
                    "group_by",
                    "origin"))
            .load("insights");

    spark.sql("USE staging");
    List<String> origins = Sparks.column(report, "origin");
    List.of("staging", "prod")
        .forEach(database -> spark.sql("DROP DATABASE " + database + " CASCADE"));

    assertThat(origins).containsExactly("prod");
  }

  @Test
  void aNanIsNoUsersId() {
    table(
        "events",
        "SELECT 'Buy' AS event_name, TIMESTAMP '2025-03-03' AS event_time, concat('$device:', id) AS distinct_id, string(id) AS `$device_id`, double('NaN') AS `$user_id` FROM range(3)");

    assertThat(rows("insights", TOTAL + "math=unique", "count")).containsExactly("3.0");
  }

  @Test
  void aPropertyWithoutAZoneIsTheReportsWallClockToo() {
    spark()
        .sql(BUY + "TIMESTAMP_NTZ '2025-03-01 00:30:00' AS created")
        .createOrReplaceTempView("events");

    assertThat(
            inSpark(
                "insights",
                TOTAL + "report_timezone=America/Los_Angeles;where=created = DATE '2025-03-01'",
                "count"))
        .containsExactly("1.0");
  }

  @Test
  void profilesThatMeetNoUserAreWarnedOf() {
    events("Buy | 03 10:00:00 | ann");
    table("people", "SELECT 'bob' AS distinct_id, 'pro' AS plan");

    rows("insights", TOTAL + "group_by=user.plan;profiles_source=people", "count");

    assertThat(warningsOfDuckDb).singleElement().asString().contains("profile property 'plan'");
  }
}
