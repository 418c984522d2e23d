package io.github.sparkmixpanel.spark.read.profiles;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static io.github.sparkmixpanel.testing.Exports.gzip;
import static io.github.sparkmixpanel.testing.Exports.gzipReply;
import static io.github.sparkmixpanel.testing.Exports.json;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.MockMixpanel.field;
import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.metric;
import static io.github.sparkmixpanel.testing.Sparks.plan;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Replies;
import io.github.sparkmixpanel.testing.Sparks;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

class ProfilesTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();

  /** The two meanings of {@code total}, and its absence. */
  enum Total {
    ALL_MATCHES,
    THIS_REPLY,
    ABSENT
  }

  @ParameterizedTest
  @CsvSource({
    "ALL_MATCHES, 5, 3",
    "ALL_MATCHES, 6, 4",
    "ALL_MATCHES, 0, 1",
    "ALL_MATCHES, 41, 21",
    "THIS_REPLY, 5, 3",
    "THIS_REPLY, 4, 3",
    "ABSENT, 5, 3"
  })
  void everyProfileComesOnceFromOneSession(Total total, int profiles, int requests) {
    mixpanel.answer(request -> reply(page(request, profiles, total)));
    Dataset<Row> frame = read().load();

    assertThat(column(frame, "distinct_id")).containsExactlyInAnyOrderElementsOf(ids(profiles));
    assertThat(mixpanel.fields("session_id")).hasSize(requests).containsOnlyOnce((String) null);
    assertThat(metric(frame, "requests")).isEqualTo(requests);
  }

  @Test
  void neverMoreThanFiveRequestsRunAtOnceEvenAcrossScans() {
    AtomicInteger running = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    mixpanel.answer(
        request -> {
          most.accumulateAndGet(running.incrementAndGet(), Math::max);
          CompletableFuture.runAsync(
                  running::decrementAndGet,
                  CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS))
              .join();
          return reply(page(request, 41, Total.ALL_MATCHES));
        });
    Dataset<Row> frame = read().option("max_workers", 50).load();

    assertThat(frame.union(read().load()).collectAsList()).hasSize(82);
    assertThat(most.get()).isBetween(2, 5);
    assertThat(frame.rdd().getNumPartitions()).isEqualTo(5);
  }

  @Test
  void aBrokenPageIsRetriedAlone() {
    AtomicBoolean broken = new AtomicBoolean();
    mixpanel.answer(
        request -> {
          String page = page(request, 5, Total.ALL_MATCHES);
          boolean cut = "1".equals(field(request, "page")) && !broken.getAndSet(true);
          return reply(cut ? page.substring(0, page.indexOf("u3")) : page);
        });

    assertThat(column(read().load(), "distinct_id")).containsExactlyInAnyOrderElementsOf(ids(5));
    assertThat(mixpanel.fields("page")).containsExactlyInAnyOrder(null, "1", "1", "2");
  }

  static Stream<ResponseDefinitionBuilder> lostSessions() {
    return Stream.of(
        status(400).withBody("{\"error\":\"invalid session\"}"),
        reply("{\"status\":\"error\",\"error\":\"expired\"}"),
        reply(json("{'results':[{'$distinct_id':'x'}],'session_id':'other'}")),
        reply(json("{'results':[{'$distinct_id':'x'}],'session_id':'s1','page':0}")),
        reply(json("{'results':[]}")));
  }

  @ParameterizedTest
  @MethodSource("lostSessions")
  void aLostSessionFailsClearly(ResponseDefinitionBuilder lost) {
    mixpanel.answer(
        request ->
            field(request, "page") == null ? reply(page(request, 3, Total.ALL_MATCHES)) : lost);

    assertThat(failureOf(() -> read().load().collectAsList()))
        .hasMessageContainingAll("lost the session", "page 1", "load()");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      value = {
        "{'error':'no such cohort'} | no such cohort",
        "{'status':'ok'} | results",
        "{'total':9,'page_size':1,'results':[{'$distinct_id':1}]} | no session_id",
        "{'results':[{'$properties':{}}]} | $distinct_id"
      })
  void aReplyThatIsNotAPageFails(String body, String message) {
    mixpanel.answer(reply(json(body)));

    assertThat(failureOf(() -> read().load().collect())).hasMessageContaining(message);
  }

  @Test
  void aProfileBecomesThreeColumns() {
    String properties = json("{'$last_seen':'2026-01-05T10:00:00', '$created':'unknown'}");
    mixpanel.answer(
        gzipReply(
            gzip(
                "{\"results\":[{\"$distinct_id\":9007199254740993001,\"$properties\":"
                    + properties
                    + "},{\"$distinct_id\":\"member\"}]}")));

    assertThat(read().option("columns", "`$created` TIMESTAMP").load().collectAsList())
        .containsExactly(
            RowFactory.create(
                "9007199254740993001", Instant.parse("2026-01-05T10:00:00Z"), properties, null),
            RowFactory.create("member", null, null, null));
  }

  @Test
  void aFirstPageTooLargeForATaskIsFetchedAgainInItsSession() {
    String padding = "x".repeat(17 << 20);
    mixpanel.answer(
        reply(
            json(
                "{'session_id':'s1','page_size':9,'results':[{'$distinct_id':'a','p':'"
                    + padding
                    + "'}]}")));

    assertThat(column(read().load(), "distinct_id")).containsExactly("a");
    assertThat(mixpanel.fields("session_id")).containsExactly(null, "s1");
  }

  @Test
  void everyPageRepeatsTheFilters() {
    mixpanel.answer(request -> reply(page(request, 3, Total.ALL_MATCHES)));

    read()
        .options(Map.of("cohort_id", "7", "group_id", "9007199254740993001", "workspace", "5"))
        .options(Map.of("where", "properties[\"a\"] == \"x&y\"", "output_properties", "a, $email"))
        .load()
        .collect();

    assertThat(mixpanel.requests())
        .hasSize(2)
        .allMatch(r -> r.getUrl().startsWith("/api/query/engage?"));
    assertThat(mixpanel.parameters("workspace_id")).containsOnly("5");
    assertThat(mixpanel.fields("filter_by_cohort")).containsOnly("{\"id\":7}");
    assertThat(mixpanel.fields("include_all_users")).containsOnly("false");
    assertThat(mixpanel.fields("data_group_id")).containsOnly("9007199254740993001");
    assertThat(mixpanel.fields("where")).containsOnly("properties[\"a\"] == \"x&y\"");
    assertThat(mixpanel.fields("output_properties")).containsOnly("[\"a\",\"$email\"]");
  }

  @Test
  void behaviorsPinTheMoment() {
    mixpanel.answer(request -> reply(page(request, 3, Total.ALL_MATCHES)));

    read().option("behaviors", "{\"name\":\"b\"}").load().count();

    assertThat(mixpanel.fields("behaviors")).containsOnly("[{\"name\":\"b\"}]");
    assertThat(Set.copyOf(mixpanel.fields("as_of_timestamp")))
        .singleElement()
        .asString()
        .matches("\\d{10}");
  }

  @ParameterizedTest
  @CsvSource({
    "distinct_id, a, distinct_ids, b, distinct_ids",
    "behaviors, {}, cohort_id, 1, cohort_id",
    "include_all_users, true, limit, 1, cohort_id",
    "output_properties, a, columns, b INT, [b]",
    "from_date, today, limit, 1, belongs to events"
  })
  void conflictsFailAtLoad(
      String one, String value, String other, String otherValue, String named) {
    assertThatThrownBy(() -> read().option(one, value).option(other, otherValue).load())
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll(one, named);
  }

  @Test
  void explainSendsNothing() {
    Dataset<Row> frame = read().option("cohort_id", 7).load();

    assertThat(plan(frame)).contains("requests: 1", "{\"id\":7}");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void showStopsPaging() {
    mixpanel.answer(request -> reply(page(request, 100, Total.ALL_MATCHES)));
    Dataset<Row> frame = read().option("cohort_id", 7).load();

    assertThat(frame.takeAsList(4)).hasSize(4);
    assertThat(mixpanel.requests()).hasSize(2);
  }

  @Test
  void pagesThatFallShortOfTheTotalAreWarnedOf() {
    mixpanel.answer(
        request ->
            reply(page(request, field(request, "session_id") == null ? 4 : 3, Total.ALL_MATCHES)));

    assertThat(read().load().collectAsList()).hasSize(3);
    assertThat(logs.lines()).singleElement().asString().contains("counted 4 profiles");
  }

  @ParameterizedTest
  @ValueSource(strings = {"events", "profiles"})
  void aProjectSecretLabelsNoRowWithAnId(String resource) {
    DataFrameReader bySecret =
        Sparks.spark()
            .read()
            .format("mixpanel")
            .options(Map.of("base_url", mixpanel.url(), "api_secret", "one", "project_id", "7"));

    assertThatThrownBy(() -> bySecret.load(resource).select("project_id"))
        .hasMessageContaining("UNRESOLVED_COLUMN");
    assertThatThrownBy(() -> bySecret.option("metadata_columns", "project_id").load(resource))
        .hasMessageContaining("picks its own project");
  }

  @Test
  void idsArePushed() {
    typedProfiles().where("distinct_id IN ('u1', 'u0')").collect();

    assertThat(mixpanel.fields("distinct_ids")).containsExactly("[\"u0\",\"u1\"]");
  }

  @Test
  void idsThatExcludeEachOtherCostNoRequest() {
    typedProfiles().where("distinct_id IN ('a', 'b') AND distinct_id IN ('c', 'd')").count();

    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aComparisonIsPushed() {
    typedProfiles().where("plan = 'pro'").collect();

    assertThat(mixpanel.fields("where")).containsExactly("(properties[\"plan\"] == \"pro\")");
  }

  @Test
  void eachQueryOfAFramePushesAllOfItsOwnFilters() {
    Dataset<Row> frame = typedProfiles();

    frame.where("distinct_id IN ('u1', 'u0') AND plan = 'pro'").select("last_seen").collect();
    frame.count();

    assertThat(mixpanel.fields("distinct_ids")).containsExactly("[\"u0\",\"u1\"]", null);
    assertThat(mixpanel.fields("where")).containsExactly("(properties[\"plan\"] == \"pro\")", null);
  }

  @Test
  void onlyTheUsedPropertiesAreAskedFor() {
    Dataset<Row> frame = typedProfiles();

    frame.where("plan = 'pro'").select("last_seen").collect();
    frame.count();

    assertThat(mixpanel.fields("output_properties"))
        .containsExactly("[\"$last_seen\",\"plan\"]", "[\"$last_seen\"]");
  }

  private Dataset<Row> typedProfiles() {
    mixpanel.answer(request -> reply(page(request, 1, Total.ALL_MATCHES)));
    return read().option("columns", "plan STRING, age INT").load();
  }

  @Test
  void manyIdsGoInBatches() {
    mixpanel.answer(request -> reply(page(request, 1, Total.ALL_MATCHES)));
    read().option("distinct_ids", String.join(",", ids(4001))).load().count();

    assertThat(mixpanel.fields("distinct_ids"))
        .map(ids -> Json.parse(ids).size())
        .containsExactly(2000, 2000, 1);
  }

  @Test
  void aProfileThatSeveralBatchesNameComesOnce() {
    mixpanel.answer(request -> reply(page(request, 1, Total.ALL_MATCHES)));

    assertThat(read().option("distinct_ids", String.join(",", ids(4001))).load().count())
        .isEqualTo(1);
  }

  @Test
  void aJoinChoosesTheIdsAtRunTime() {
    mixpanel.answer(request -> reply(page(request, 1, Total.ALL_MATCHES)));
    Dataset<Row> few =
        spark().range(9).where("id < 2").selectExpr("concat('u', id) AS distinct_id");

    assertThat(read().load().join(few.hint("broadcast"), "distinct_id").count()).isEqualTo(1);
    assertThat(mixpanel.fields("distinct_ids")).containsExactly("[\"u0\",\"u1\"]");
  }

  @Test
  void aSelfJoinOpensOneSession() {
    mixpanel.answer(request -> reply(page(request, 3, Total.ALL_MATCHES)));
    Dataset<Row> frame = read().load();

    assertThat(frame.as("a").join(frame.as("b"), "distinct_id").count()).isEqualTo(3);
    assertThat(mixpanel.fields("session_id")).filteredOn(Objects::isNull).hasSize(1);
  }

  @Test
  void inferenceOpensASessionOfItsOwn() {
    mixpanel.answer(request -> reply(page(request, 3, Total.ALL_MATCHES)));
    Dataset<Row> frame = read().option("infer_schema", true).load();

    assertThat(frame.columns()).containsExactly("distinct_id", "last_seen", "properties", "n");
    assertThat(frame.collectAsList()).hasSize(3);
    assertThat(mixpanel.fields("session_id")).filteredOn(Objects::isNull).hasSize(2);
  }

  private DataFrameReader read() {
    return mixpanel.read().option("resource", "profiles");
  }

  private static List<String> ids(int count) {
    return IntStream.range(0, count).mapToObj(i -> "u" + i).toList();
  }

  /** Pages of two. Only the first has a total, and the facts come after the results. */
  private static String page(LoggedRequest request, int profiles, Total total) {
    int page = Integer.parseInt(Objects.toString(field(request, "page"), "0"));
    ObjectNode reply = Json.object();
    ArrayNode results = reply.putArray("results");
    for (int i = page * 2; i < Math.min(profiles, page * 2 + 2); i++) {
      results.addObject().put("$distinct_id", "u" + i).putObject("$properties").put("n", i);
    }
    reply.put("page", page).put("page_size", 2).put("session_id", "s1");
    if (page == 0 && total != Total.ABSENT) {
      reply.put("total", total == Total.ALL_MATCHES ? profiles : results.size());
    }
    return reply.toPrettyString();
  }

  @ParameterizedTest
  @CsvSource({"5, 1", "2, 3"})
  void aCountTakesOneRequestOnlyIfTheTotalReachesBeyondItsPage(int total, int requests) {
    mixpanel.answer(
        request ->
            Replies.reply(
                "{'session_id':'s','page_size':2,'total':%s,'results':[{'$distinct_id':1}%s]}"
                    .formatted(
                        total,
                        "2".equals(MockMixpanel.field(request, "page"))
                            ? ""
                            : ",{'$distinct_id':2}")));

    assertThat(mixpanel.read().option("cohort_id", 7).load("profiles").count()).isEqualTo(5);
    assertThat(mixpanel.requests()).hasSize(requests);
  }
}
