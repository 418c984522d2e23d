package io.github.sparkmixpanel.spark.write.mixpanel;

import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.json;
import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.records;
import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.recordsOf;
import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.reply;
import static io.github.sparkmixpanel.spark.write.mixpanel.Ingestion.sql;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Fault;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.ui.SQLAppStatusStore;
import org.apache.spark.sql.execution.ui.SQLExecutionUIData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import scala.collection.JavaConverters;
import tools.jackson.databind.JsonNode;

/** How batches are cut and sent, and what each reply leads to. */
class WriteRequestsTest {
  private static final String ONE_FAILED =
      "{'code':400,'error':'some data points in the request failed validation','num_records_imported':2,'failed_records':[{'index':1,'insert_id':'i1','field':'properties.time','message':'too old'}]}";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();
  @TempDir Path folder;

  @Test
  void aBatchKeepsToItsCount() {
    mixpanel.answer(Ingestion::accept);
    write(4100, "''").option("max_workers", 1).save();

    assertThat(mixpanel.requests())
        .map(request -> recordsOf(request).size())
        .containsExactly(2000, 2000, 100);
  }

  @Test
  void aBatchKeepsToItsBytes() {
    mixpanel.answer(Ingestion::accept);
    write(30, "repeat('x', 200000)").option("max_workers", 1).save();

    assertThat(mixpanel.requests())
        .map(request -> recordsOf(request).size())
        .containsExactly(9, 9, 9, 3);
  }

  @Test
  void a413HalvesTheBatchAndLaterOnesUntilOneRowIsTooLarge() {
    List<JsonNode> stored = new CopyOnWriteArrayList<>();
    mixpanel.answer(
        request -> {
          if (request.getBody().length > 100_000) {
            return reply(413, "<html>Too large</html>");
          }
          stored.addAll(recordsOf(request));
          return Ingestion.accept(request);
        });

    write(9000, "if(id = 8999, repeat('x', 100000), '')")
        .option("max_workers", 1)
        .option("rejected_rows", "skip")
        .save();

    assertThat(stored.stream().distinct().count()).isEqualTo(stored.size()).isEqualTo(8999);
    assertThat(logs.lines())
        .anyMatch(line -> line.contains("Rows refused: 1. The first: it is too large"));
    assertThat(mixpanel.requests())
        .filteredOn(request -> recordsOf(request).size() == 2000)
        .hasSizeLessThan(3);
  }

  @Test
  void a400FailsTheWriteWithoutARetry() {
    mixpanel.answer(reply(400, ONE_FAILED));

    assertThat(failureOf(() -> write(3, "'a'").save()))
        .hasMessageContainingAll(
            "Mixpanel refused a row: properties.time: too old",
            "insert_id 'i1'",
            "stored already",
            "becomes a second event");
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aRowThatMixpanelRefusesCanBeSkipped() throws IOException {
    mixpanel.answer(reply(400, ONE_FAILED));

    write(3, "'a'").option("rejected_rows", "skip").option("rejected_path", "" + folder).save();

    assertThat(mixpanel.requests()).hasSize(1);
    assertThat(Sparks.<String>column(spark().read().text("" + folder), "value"))
        .map(Json::parse)
        .containsExactly(
            json(
                "{'reason':'properties.time: too old','refused_by':'mixpanel','row':{'event_name':'Buy','event_time':'2026-01-01T00:00:00Z','distinct_id':'ann','insert_id':'i1','note':'a'}}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "200 | {'code':200,'num_records_imported':2}                                   | stored 2 and refused 0",
        "200 | 1                                                                       | an unknown number",
        "200 | {'status':0,'error':'no'}                                               | was refused (HTTP 200: no)",
        "400 | {'error':'bad s3cret-Value','num_records_imported':3}                   | was refused (HTTP 400: bad (hidden))",
        "400 | {'num_records_imported':1,'failed_records':[{'index':0},{'index':0}]}   | stored 1 and refused 1",
        "400 | {'num_records_imported':2,'failed_records':[{'index':3}]}               | was refused",
        "401 | {'error':'Invalid credentials'}                                         | region"
      })
  void aReplyThatDoesNotAccountForEveryRowFailsEvenASkippingJob(
      int status, String body, String message) {
    mixpanel.answer(reply(status, body));

    assertThat(failureOf(() -> write(3, "''").option("rejected_rows", "skip").save()))
        .hasMessageContaining(message);
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aRetrySendsTheSameBytes() throws Exception {
    mixpanel.answer(
        reply(429, "<html>Slow down</html>").withHeader("Retry-After", "0"),
        reply(200, "").withFault(Fault.CONNECTION_RESET_BY_PEER),
        reply(200, "{'status':'OK','num_records_imported':99}"));
    write(99, "''").save();

    assertThat(mixpanel.requests()).hasSize(3);
    assertThat(mixpanel.requests().stream().map(LoggedRequest::getBodyAsString).distinct())
        .hasSize(1);
  }

  @Test
  void sparksUiShowsAWritesCounts() throws Exception {
    mixpanel.answer(
        reply(429, "<html>Slow down</html>").withHeader("Retry-After", "0"),
        reply(200, "").withFault(Fault.CONNECTION_RESET_BY_PEER),
        reply(200, "{'status':'OK','num_records_imported':99}"));
    write(100, "if(id = 0, string(X'FF'), repeat('x', 250 + id))")
        .option("rejected_rows", "skip")
        .save();
    spark().sparkContext().listenerBus().waitUntilEmpty();
    SQLAppStatusStore store = spark().sharedState().statusStore();
    SQLExecutionUIData write =
        JavaConverters.seqAsJavaList(store.executionsList()).stream()
            .filter(
                each ->
                    each.physicalPlanDescription()
                        .contains("events to Mixpanel project " + mixpanel.project()))
            .findAny()
            .orElseThrow();
    Map<Object, String> values =
        JavaConverters.mapAsJavaMap(store.executionMetrics(write.executionId()));
    Map<String, String> shown = new HashMap<>();
    JavaConverters.seqAsJavaList(write.metrics())
        .forEach(metric -> shown.put(metric.name(), values.get(metric.accumulatorId())));

    assertThat(shown)
        .containsAllEntriesOf(
            Map.of(
                "rows sent",
                "99",
                "rows refused",
                "1",
                "strings that Mixpanel will cut",
                "94",
                "write retries",
                "2",
                "bytes sent",
                "" + 3 * mixpanel.requests().get(0).getBody().length));
    assertThat(Long.parseLong(shown.get("time waited to write (ms)"))).isPositive();
    assertThat(JavaConverters.seqAsJavaList(store.executionsList()))
        .noneMatch(each -> each.physicalPlanDescription().contains(MockMixpanel.SECRET));
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "8, 3", "40, 10"})
  void maxWorkersCapsTheRequestsOfTheWholeJob(int partitions, int workers) {
    AtomicInteger open = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    CountDownLatch allBusy = new CountDownLatch(workers);
    mixpanel.answer(
        request -> {
          most.accumulateAndGet(open.incrementAndGet(), Math::max);
          allBusy.countDown();
          assertDoesNotThrow(() -> allBusy.await(20, TimeUnit.SECONDS));
          ResponseDefinitionBuilder reply = Ingestion.accept(request);
          open.decrementAndGet();
          return reply;
        });

    rows(24_000, "''")
        .repartition(partitions)
        .write()
        .format("mixpanel")
        .options(mixpanel.connection())
        .option("max_workers", workers)
        .mode("append")
        .save();

    assertThat(most).hasValue(workers);
    assertThat(records(mixpanel).size()).isEqualTo(24_000);
  }

  @Test
  void whenTheJobFailsEveryRowThatAReplyRefusedIsKept() {
    Set<String> refused = ConcurrentHashMap.newKeySet();
    mixpanel.answer(
        request -> {
          List<JsonNode> records = recordsOf(request);
          records
              .subList(0, 2)
              .forEach(record -> refused.add(record.at("/properties/$insert_id").asString()));
          return reply(
              400,
              "{'num_records_imported':%s,'failed_records':[{'index':0},{'index':1}]}"
                  .formatted(records.size() - 2));
        });
    DataFrameWriter<Row> write =
        rows(30_000, "''")
            .repartition(2)
            .write()
            .format("mixpanel")
            .options(mixpanel.connection())
            .mode("append");

    assertThatThrownBy(
            () -> write.option("max_workers", 4).option("rejected_path", "" + folder).save())
        .hasMessageContainingAll("Mixpanel refused a row", "refused: " + refused.size());

    assertThat(
            Sparks.<String>column(
                spark().read().json("" + folder).select("row.insert_id"), "insert_id"))
        .containsExactlyInAnyOrderElementsOf(refused);
    assertThat(mixpanel.requests()).hasSizeLessThanOrEqualTo(4);
  }

  @Test
  void theFolderOfRefusedRowsCanBeReadWhenThereAreNone() {
    mixpanel.answer(Ingestion::accept);

    write(3, "''").option("rejected_path", folder + "/new").save();

    assertThat(spark().read().json(folder + "/new").count()).isZero();
  }

  @Test
  void aSkippingWriteFailsIfMixpanelRefusesEveryRow() {
    String all =
        IntStream.range(0, 11).mapToObj("{'index':%s}"::formatted).collect(Collectors.joining(","));
    mixpanel.answer(reply(400, "{'num_records_imported':0,'failed_records':[" + all + "]}"));

    assertThatThrownBy(() -> write(11, "''").option("rejected_rows", "skip").save())
        .hasMessageContainingAll("No row at all was accepted", "Rows refused: 11");
  }

  private DataFrameWriter<Row> write(int count, String note) {
    return rows(count, note)
        .write()
        .format("mixpanel")
        .options(mixpanel.connection())
        .mode("append");
  }

  private static Dataset<Row> rows(int count, String note) {
    return sql(
        "SELECT 'Buy' AS event_name, TIMESTAMP '2026-01-01' AS event_time, 'ann' AS distinct_id, concat('i', id) AS insert_id, %s AS note FROM range(0, %s, 1, 1)"
            .formatted(note, count));
  }
}
