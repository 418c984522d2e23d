package io.github.sparkmixpanel.spark.read.report;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReportScanTest {

  private static final String SERIES =
      "'series':{'Buy':{'$overall':{'all':5},'pro':{'all':2},'free':{'all':3}}}";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();

  private Dataset<Row> load() {
    return mixpanel
        .read()
        .option("events", "Buy")
        .option("mode", "total")
        .option("group_by", "plan")
        .load("insights");
  }

  @Test
  void explainShowsTheBookmarkAndSendsNothing() {
    Dataset<Row> frame = load();
    String plan = Sparks.plan(frame.join(frame.groupBy("event").count(), "event").orderBy("plan"));
    assertThat(plan)
        .contains("1 request", "bookmark: {\"sections\"")
        .doesNotContain(MockMixpanel.SECRET);
    assertThat(frame.columns()).containsExactly("event", "plan", "count");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aSchemaFromBeforeColumnsWereAddedStillReads() {
    mixpanel.answer(reply("{" + SERIES + "}"));
    DataFrameReader reader =
        mixpanel.read().options(Map.of("events", "Buy", "mode", "total", "group_by", "plan"));

    assertThat(reader.schema("event STRING, plan STRING").load("insights").collectAsList())
        .map(Row::toString)
        .containsExactly("[Buy,pro]", "[Buy,free]");
    assertThat(Sparks.failureOf(() -> reader.schema("plan STRING").load("insights")))
        .hasMessageContaining("count DOUBLE");
  }

  @Test
  void oneLoadPaysOnce() {
    mixpanel.answer(reply("{" + SERIES + "}"));
    Dataset<Row> frame = load();
    assertThat(frame.as("a").join(frame.as("b"), "event").count()).isEqualTo(4);
    assertThat(frame.head().toString()).isEqualTo("[Buy,pro,2.0]");
    assertThat(frame.where("count > 2").count()).isEqualTo(1);
    assertThat(mixpanel.requests()).hasSize(1);

    assertThat(load().count()).isEqualTo(2);
    assertThat(mixpanel.requests()).hasSize(2);
  }

  @Test
  void aResultIsKeptForFiveMinutes() {
    AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
    RecentResult recent = new RecentResult(now::get);
    List<Long> fetchedAt = new ArrayList<>();
    for (long second : List.of(0L, 299L, 300L, 599L)) {
      now.set(Instant.ofEpochSecond(second));
      recent.get(
          () -> {
            fetchedAt.add(second);
            return new RecentResult.Result(
                new ResultTable(List.of(), List.of()), new UsageCounters());
          });
    }
    assertThat(fetchedAt).containsExactly(0L, 300L);
  }

  @Test
  void aFailureIsNotKept() {
    mixpanel.answer(reply("{'error':'busy'}"), reply("{" + SERIES + "}"));
    Dataset<Row> frame = load();
    assertThat(Sparks.failureOf(frame::count))
        .isInstanceOf(RequestException.class)
        .hasMessageContaining("busy");
    assertThat(frame.count()).isEqualTo(2);
  }

  @Test
  void theCostShowsOnceAndTheCaveatsEveryTime() {
    mixpanel.answer(
        status(500),
        reply(
            "{"
                + SERIES
                + ",'meta':{'min_sampling_factor':0.1,'is_segmentation_limit_hit':true}}"));
    Dataset<Row> first = load();
    Dataset<Row> second = first.select("plan");
    assertThat(metricsAfterRunning(first)).containsExactly(2L, 1L, 1L, 1L);
    assertThat(metricsAfterRunning(second)).containsExactly(0L, 0L, 1L, 1L);
    assertThat(logs.lines())
        .anyMatch(line -> line.contains("sample (factor 0.1)"))
        .anyMatch(line -> line.contains("segment limit"));
  }

  @Test
  void anEmptyExactReportShowsItsCostAndNoCaveat() {
    mixpanel.answer(
        reply(
            "{'series':{},'meta':{'min_sampling_factor':1.0,'is_segmentation_limit_hit':false}}"));
    assertThat(metricsAfterRunning(load())).containsExactly(1L, 0L, 0L, 0L);
    assertThat(logs.lines()).isEmpty();
  }

  static Stream<ResponseDefinitionBuilder> longWaits() {
    return Stream.of(
        status(429).withHeader("Retry-After", "60"), reply("{}").withFixedDelay(600_000));
  }

  @ParameterizedTest
  @MethodSource("longWaits")
  void anInterruptAbortsTheWait(ResponseDefinitionBuilder longWait) throws Exception {
    Dataset<Row> frame = load();
    CompletableFuture<MixpanelException> failure = new CompletableFuture<>();
    Thread query = new Thread(() -> failure.complete(Sparks.failureOf(frame::count)));
    mixpanel.answer(
        request -> {
          query.interrupt();
          return longWait;
        });
    query.start();
    assertThat(failure.get(1, TimeUnit.MINUTES)).isInstanceOf(CancelledException.class);
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aUsersSchemaMustBeTheReportsOwn() {
    DataFrameReader jql = mixpanel.read().option("script", "function main() {}");
    assertThat(jql.schema("value STRING NOT NULL").load("jql").columns()).containsExactly("value");
    assertThatThrownBy(() -> jql.schema("value INT").load("jql"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("value INT", "value STRING", "Leave the schema out");
  }

  private static List<Long> metricsAfterRunning(Dataset<Row> frame) {
    frame.collectAsList();
    return Stream.of("requests", "retries", "sampledReports", "cutResults")
        .map(name -> Sparks.metric(frame, name))
        .toList();
  }
}
