package io.github.sparkmixpanel.spark.read.events;

import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.MockMixpanel.parameter;
import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.plan;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static io.github.sparkmixpanel.testing.Sparks.withSettings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.session.QueryContext;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connector.read.Scan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a read asks of Mixpanel, and what it tells the user beforehand. */
class PlanningTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  @Test
  void windowsAreInclusiveAndDoNotOverlap() {
    mixpanel.answer(
        request ->
            reply(
                parameter(request, "to_date").equals("2026-01-02")
                    ? withProperties("{'time':1767398399}")
                    : ""));
    Dataset<Row> frame = range("2026-01-01", "2026-01-04").option("chunk_days", 2).load();

    assertThat(column(frame, "event_time")).containsExactly(Instant.parse("2026-01-02T23:59:59Z"));
    assertThat(mixpanel.requests())
        .map(request -> parameter(request, "from_date") + ".." + parameter(request, "to_date"))
        .containsExactlyInAnyOrder("2026-01-01..2026-01-02", "2026-01-03..2026-01-04");
  }

  @Test
  void filtersTravelAsText() {
    String where = "properties[\"a&b\"] == \"1+1 = 50%\"";
    mixpanel
        .readDay()
        .option("events", "[\"Open \\\"Cart\\\"\", \"a,b é\"]")
        .option("where", where)
        .load()
        .count();

    assertThat(mixpanel.requests().get(0).getUrl()).startsWith("/api/2.0/export?");
    assertThat(mixpanel.parameters("event")).containsExactly("[\"Open \\\"Cart\\\"\",\"a,b é\"]");
    assertThat(mixpanel.parameters("where")).containsExactly(where);
    assertThat(mixpanel.parameters("time_in_ms")).containsExactly("true");
    assertThat(mixpanel.parameters("project_id")).containsExactly("" + mixpanel.project());
  }

  @Test
  void explainShowsTheCostAndSendsNothing() {
    Dataset<Row> frame =
        range("2023-01-01", "2025-12-31").option("events", "A, B").option("where", "true").load();

    assertThat(plan(frame))
        .contains("dates: 2023-01-01 to 2025-12-31", "requests: 30", "[\"A\",\"B\"]", "where: true")
        .doesNotContain(MockMixpanel.SECRET);
    assertThat(frame.rdd().getNumPartitions()).isEqualTo(30);
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void maxWorkersCapsThePartitions() {
    Dataset<Row> frame =
        range("2026-01-01", "2026-01-05").option("chunk_days", 1).option("max_workers", 2).load();
    mixpanel.answer(reply(events(1)));

    assertThat(frame.rdd().getNumPartitions()).isEqualTo(2);
    assertThat(frame.count()).isEqualTo(5);
    assertThat(mixpanel.parameters("from_date")).hasSize(5).doesNotHaveDuplicates();
  }

  @Test
  void aLimitCountsOverAllChunksAndStopsTheRequests() {
    mixpanel.answer(reply(events(1, 2)), reply(events(3, 4, 5)));

    assertThat(range("2025-01-01", "2025-12-31").option("limit", 3).load().count()).isEqualTo(3);
    assertThat(mixpanel.parameters("limit")).containsExactly("3", "1");
    assertThat(mixpanel.parameters("from_date")).containsExactly("2025-01-01", "2025-04-11");
  }

  @Test
  void onlySelectedColumnsAreComputed() {
    Dataset<Row> names = mixpanel.readDay().load().select("event_name");

    assertThat(names.queryExecution().executedPlan().toString())
        .contains("event_name")
        .doesNotContain("event_id", "properties");
  }

  @Test
  void aSelfJoinDownloadsOnce() {
    mixpanel.answer(reply(events(1, 1, 2)));
    Dataset<Row> frame = mixpanel.readDay().load();

    assertThat(frame.as("a").join(frame.as("b"), "distinct_id").count()).isEqualTo(5);
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "America/Los_Angeles,, 2026-01-01 to 2026-01-05",
    "UTC,, 2026-01-01 to 2026-01-06",
    "UTC, 2030-01-01, 2026-01-01 to 2026-01-06",
    "America/Los_Angeles, yesterday, 2026-01-01 to 2026-01-04"
  })
  void todayIsTheProjectsToday(String zone, String toDate, String expected) {
    Map<String, String> given = new HashMap<>(mixpanel.connection());
    given.putAll(Map.of("from_date", "2026-01-01", "project_timezone", zone));
    given.put("to_date", toDate);
    Options options = new RawOptions(given, Map.of()).check(Resource.EVENTS);
    QueryContext oneAm = new QueryContext(Sparks.spark(), Instant.parse("2026-01-06T01:00:00Z"));

    Scan scan =
        EventTable.load(options, null, SessionResolver.system(), oneAm)
            .newScanBuilder(oneAm)
            .build();

    assertThat(scan.description()).contains(expected);
  }

  @Test
  void aLookBackFindsALateEventAndKeepsTheIdsOfTheOthers() {
    String late = withProperties("{'time':1767268800,'mp_processing_time_ms':1767787200000}");
    mixpanel.answer(reply(events(1)), reply(late + events(1)));
    Dataset<Row> lookBack = mixpanel.read().option("from_date", "6 days ago").load();

    List<String> first = column(lookBack.select("event_id"), "event_id");
    List<String> second = column(lookBack.select("event_id"), "event_id");

    assertThat(second).hasSize(2).doesNotHaveDuplicates().containsAll(first);
  }

  @Test
  void aReadOverridesTheSessionHoweverItSpellsTheOption() {
    Map<String, String> session = new HashMap<>();
    mixpanel
        .connection()
        .forEach((key, value) -> session.put("spark.datasource.mixpanel." + key, value));
    session.put("spark.datasource.mixpanel.from_date", "2020-01-01");
    session.put("spark.datasource.mixpanel.toDate", "2026-01-02");

    withSettings(
        session,
        () ->
            spark()
                .read()
                .format("mixpanel")
                .option("fromDate", "2026/1/1")
                .option("oauth-token", "t0ken")
                .load("events")
                .count());

    assertThat(mixpanel.parameters("from_date")).containsExactly("2026-01-01");
    assertThat(mixpanel.parameters("to_date")).containsExactly("2026-01-02");
    assertThat(mixpanel.requests().get(0).getHeader("Authorization")).isEqualTo("Bearer t0ken");
  }

  @Test
  void aProjectSecretTravelsWithoutAProjectId() {
    spark()
        .read()
        .format("mixpanel")
        .options(Map.of("base_url", mixpanel.url(), "api_secret", "abc", "from_date", "today"))
        .load()
        .count();

    assertThat(mixpanel.requests().get(0).getHeader("Authorization")).isEqualTo("Basic YWJjOg==");
    assertThat(mixpanel.parameters("project_id")).containsOnlyNulls();
  }

  @Test
  void impossibleDatesFailAtLoad() {
    assertThatThrownBy(() -> range("2026-02-01", "2026-01-01").load())
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("from_date", "2026-02-01", "to_date", "2026-01-01");
    assertThatThrownBy(() -> mixpanel.read().option("from_date", "2999-01-01").load())
        .hasMessageContainingAll("from_date", "after the project's today");
  }

  private DataFrameReader range(String from, String to) {
    return mixpanel.read().option("from_date", from).option("to_date", to);
  }
}
