package io.github.sparkmixpanel.spark.read.events;

import static io.github.sparkmixpanel.testing.Exports.event;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.plan;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.testing.MockMixpanel;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PushdownTest {
  private static final String COLUMNS =
      "s STRING, d DOUBLE, n BIGINT, f FLOAT, b BOOLEAN, `a.\"b\\` STRING, time BIGINT";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          event_time >= '2026-01-02' AND event_time < '2026-01-04'             | UTC        | 2026-01-02 to 2026-01-03
          event_time > '2026-01-02 10:00' AND event_time <= '2026-01-04'       | UTC        | 2026-01-02 to 2026-01-04
          to_date(event_time) = '2026-01-02'                                   | UTC        | 2026-01-02 to 2026-01-02
          to_date(event_time) BETWEEN '2026-01-02' AND '2026-01-03'            | US/Pacific | 2026-01-01 to 2026-01-03
          event_time = '2026-01-02' OR to_date(event_time) = '2026-01-05'      | UTC        | 2026-01-02 to 2026-01-05
          event_time > '2026-01-05' AND event_time < '2026-01-02'              | UTC        | none, requests: 0
          event_time > '2999-01-01'                                            | UTC        | none, requests: 0
          event_name IN ('A', 'B') AND event_name IN ('C', 'D')                | UTC        | none, requests: 0
          """)
  void filtersAloneChooseTheDates(String filter, String zone, String dates) {
    assertThat(plan(mixpanel.read().option("project_timezone", zone).load().where(filter)))
        .contains("dates: " + dates);
  }

  @Test
  void anImpossibleFilterCostsNothing() {
    Dataset<Row> frame = mixpanel.readDay().option("events", "A").load();

    assertThat(frame.where("event_name = 'B'").count()).isZero();
    assertThat(frame.where("event_time < '2020-01-01'").count()).isZero();
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void withNoLowerBoundTheErrorSaysHowToGiveOne() {
    Dataset<Row> frame = mixpanel.read().load().where("event_time < '2026-01-01'");

    assertThat(failureOf(frame::count)).hasMessageContainingAll("from_date", "event_time >=");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          s = 'pro'             | (properties["s"] == "pro")
          s = '5'               | ((properties["s"] == "5") or (properties["s"] == 5))
          d > -2.5              | ((properties["d"] > (-2.5)) or (number(properties["d"]) > (-2.5)))
          NOT b                 | ((properties["b"] == "false") or (properties["b"] == false))
          s = 'a' OR s = 'b'    | ((properties["s"] == "a") or (properties["s"] == "b"))
          `a."b\\` = 'x"\\\\'   | (properties["a.\\"b\\\\"] == "x\\"\\\\")
          f > 1                 | ((defined(properties["f"])) or (properties["f"] == ""))
          s = 'a' OR s LIKE 'b%' |
          s IS NULL             |
          time > 5              |
          """)
  void comparisonsBecomeWhere(String filter, String where) {
    mixpanel.readDay().option("columns", COLUMNS).load().where(filter).count();

    assertThat(mixpanel.parameters("where")).containsExactly(where);
  }

  @Test
  void aUsersWhereIsKeptBesideOurs() {
    DataFrameReader read = mixpanel.readDay().option("columns", COLUMNS).option("where", "x or y");
    read.load().where("s = 'a'").count();

    assertThat(mixpanel.parameters("where"))
        .containsExactly("(x or y) and (properties[\"s\"] == \"a\")");
  }

  @Test
  void pushFiltersTurnsOursOff() {
    DataFrameReader read = mixpanel.readDay().option("columns", COLUMNS).option("where", "x or y");
    read.option("push_filters", false).load().where("s = 'a'").count();

    assertThat(mixpanel.parameters("where")).containsExactly("x or y");
  }

  @Test
  void anOverLongFilterIsLeftToSpark() {
    mixpanel.answer(
        reply(withProperties("{'time':1767268800,'s':'v7'}", "{'time':1767268800,'s':'w'}")));
    Object[] values =
        Stream.concat(Stream.of("Buy"), IntStream.range(0, 500).mapToObj(i -> "v" + i)).toArray();

    Dataset<Row> frame = mixpanel.readDay().option("columns", COLUMNS).load();

    assertThat(frame.where(col("s").isin(values)).where(col("event_name").isin(values)).count())
        .isEqualTo(1);
    assertThat(mixpanel.requests().get(0).getUrl()).doesNotContain("v7");
  }

  @Test
  void namesWholeDaysAndALimitMakeOneSmallRequest() {
    mixpanel.answer(reply((event("Open \"Cart\"", "{\"time\":1767355200}") + "\n").repeat(10)));
    mixpanel.read().load().createOrReplaceTempView("events");

    List<Row> rows =
        spark()
            .sql(
                "SELECT * FROM events WHERE event_name = 'Open \"Cart\"' AND event_time >= '2026-01-02' LIMIT 10")
            .collectAsList();

    assertThat(rows).hasSize(10);
    assertThat(mixpanel.parameters("event")).containsExactly("[\"Open \\\"Cart\\\"\"]");
    assertThat(mixpanel.parameters("from_date")).containsExactly("2026-01-02");
    assertThat(mixpanel.parameters("limit")).containsExactly("10");
  }

  @Test
  void noLimitIsSentWhileSparkStillFiltersOrAbove100000() {
    Dataset<Row> frame = mixpanel.readDay().option("columns", COLUMNS).load();

    frame.where("d > 1").takeAsList(5);
    frame.where("event_time > '2026-01-01 10:00'").takeAsList(5);
    frame.takeAsList(100_001);

    assertThat(mixpanel.parameters("limit")).hasSize(3).containsOnlyNulls();
  }

  @Test
  void aLimitUsedUpByRowsThatFailTheFilterLosesNoRow() {
    String other = event("Other", "{\"time\":1767268800}") + "\n";
    mixpanel.answer(reply(other + events(1)), reply(events(3, 1, 2) + other));

    assertThat(column(mixpanel.readDay().load().where("event_name = 'Buy'").limit(2), "insert_id"))
        .containsExactly("i1", "i3");
    assertThat(mixpanel.parameters("limit")).containsExactly("2", null);
  }

  @Test
  void aJoinChoosesTheNamesAtRunTime() {
    mixpanel.answer(reply(events(1)));
    Dataset<Row> names =
        spark().range(9).where("id < 2").selectExpr("if(id = 0, 'Buy', 'Pay') AS event_name");

    assertThat(mixpanel.readDay().load().join(names.hint("broadcast"), "event_name").count())
        .isEqualTo(1);
    assertThat(mixpanel.parameters("event")).containsExactly("[\"Buy\",\"Pay\"]");
  }

  @Test
  void createTableSaysWhatToUse() {
    spark().sql("CREATE TABLE t USING mixpanel OPTIONS (from_date 'today')");

    assertThatThrownBy(() -> spark().sql("SELECT * FROM t"))
        .hasMessageContaining("CREATE TEMPORARY VIEW");
  }
}
