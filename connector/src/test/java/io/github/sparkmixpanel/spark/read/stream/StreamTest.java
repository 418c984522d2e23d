package io.github.sparkmixpanel.spark.read.stream;

import static io.github.sparkmixpanel.testing.MockMixpanel.parameter;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.testing.DailyEvents;
import io.github.sparkmixpanel.testing.DuckDbFiles;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.TempHome;
import java.io.File;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamReader;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.StreamingQueryProgress;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StreamTest {
  private static final LocalDate FROM = LocalDate.of(2026, 1, 1);

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final TempHome home = new TempHome();

  @RegisterExtension final Logs logs = new Logs();

  @BeforeEach
  void serve() {
    mixpanel.answer(DailyEvents::answer);
  }

  @Test
  void aBackfillIsCutIntoBatchesAndKeepsRowsWithoutAProcessingTime() throws Exception {
    StreamingQuery query =
        run(
            toDuckDb(
                january(5)
                    .option("max_days_per_trigger", "2")
                    .option("events", "Buy")
                    .option("where", "true")
                    .option("columns", "n INT")
                    .load()));

    assertThat(stored("insert_id || n"))
        .containsExactlyElementsOf(
            DailyEvents.ids(FROM, FROM.plusDays(4)).stream()
                .filter(id -> id.endsWith("Buy"))
                .map(id -> id + 1)
                .toList());
    assertThat(query.recentProgress())
        .extracting(StreamingQueryProgress::numInputRows)
        .startsWith(2L, 2L, 1L);
    assertThat(mixpanel.parameters("where")).containsExactly("true", "true", "true");
    assertThat(home.read("checkpoint/offsets/0")).doesNotContain(MockMixpanel.SECRET);
  }

  @Test
  void historyThatWasJustImportedArrivesOnce() {
    Instant now = Instant.now();
    Instant then = now.minus(Duration.ofDays(30));
    String imported =
        Exports.withProperties(
            "{'time':%s,'$insert_id':'old','mp_processing_time_ms':%s}"
                .formatted(then.toEpochMilli(), now.minusSeconds(600).toEpochMilli()));
    String day = LocalDate.ofInstant(then, ZoneOffset.UTC).toString();
    mixpanel.answer(
        request ->
            Exports.reply(
                parameter(request, "from_date").compareTo(day) <= 0
                        && parameter(request, "to_date").compareTo(day) >= 0
                    ? imported
                    : ""));
    DataStreamReader history =
        stream().option("from_date", "31 days ago").option("chunk_days", "100");

    run(toDuckDb(history.load()));
    assertThat(stored("insert_id")).containsExactly("old");
    assertThat(logs.lines()).filteredOn(line -> line.contains("as after an import")).hasSize(1);

    run(toDuckDb(history.option("processing_delay", "30m").option("lookback_days", "60").load()));
    run(toDuckDb(history.option("processing_delay", "0s").load()));
    assertThat(stored("insert_id")).containsExactly("old");
  }

  @Test
  void aBatchThatDuckDbHasIsNeitherFetchedNorAddedAgain() throws Exception {
    run(toDuckDb(january(2).load()));
    Files.delete(home.resolve("checkpoint/commits/0"));
    Files.delete(home.resolve("checkpoint/commits/.0.crc"));

    run(toDuckDb(january(2).load()));

    assertThat(stored("insert_id")).isEqualTo(DailyEvents.ids(FROM, FROM.plusDays(1)));
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aCheckpointOfVersion1GoesOn() throws Exception {
    for (String file : List.of("metadata", "offsets/0", "commits/0", "offsets/1")) {
      try (InputStream kept = getClass().getResourceAsStream("/checkpoint-v1/" + file)) {
        home.write("checkpoint/" + file, kept.readAllBytes());
      }
    }

    run(
        toDuckDb(
            january(6).option("project_id", "12345").option("from_date", "2026-01-06").load()));

    assertThat(stored("insert_id")).isEqualTo(DailyEvents.ids(FROM.plusDays(2), FROM.plusDays(5)));
    assertThat(failureOf(() -> run(toDuckDb(january(6).load()))))
        .hasMessageContaining("checkpoint is of project 12345");
  }

  @Test
  void theDefaultTriggerDoesNotPollOnceItHasCaughtUp() throws Exception {
    StreamingQuery query = toDuckDb(stream().option("from_date", "2 days ago").load()).start();
    try {
      query.processAllAvailable();
      query.processAllAvailable();
    } finally {
      query.stop();
    }

    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aCompleteAggregateReplacesItsTable() throws Exception {
    run(
        toDuckDb(
                january(4).option("max_days_per_trigger", "2").load().groupBy("event_name").count())
            .outputMode("complete"));

    assertThat(stored("event_name || count")).containsExactly("Buy4", "View4");
  }

  @Test
  void whatAStreamCannotDoIsRefusedBeforeAnyRequest() {
    assertThat(failureOf(() -> run(toDuckDb(january(1).option("limit", "5").load()))))
        .hasMessageContainingAll("'limit'", "a stream");
    assertThat(failureOf(() -> run(toDuckDb(stream().load())))).hasMessageContaining("from_date");
    assertThat(failureOf(() -> run(toDuckDb(january(1).load()).outputMode("update"))))
        .hasMessageContaining("on_conflict");
    assertThatThrownBy(() -> EventOffset.parse("{\"version\": 2}")).hasMessageContaining("Upgrade");
    assertThatThrownBy(() -> EventOffset.parse("{\"topic\": {\"0\": 1}}"))
        .hasMessageContaining("not one of a Mixpanel stream");
    assertThat(mixpanel.requests()).isEmpty();
  }

  private DataStreamReader stream() {
    return spark().readStream().format("mixpanel").options(mixpanel.connection());
  }

  private DataStreamReader january(int days) {
    return stream()
        .option("from_date", "" + FROM)
        .option("to_date", "" + FROM.withDayOfMonth(days));
  }

  /** Writes to the project's default file, with no key to hide a repeat. */
  private DataStreamWriter<Row> toDuckDb(Dataset<Row> events) {
    return events
        .writeStream()
        .format("duckdb")
        .options(
            Map.of(
                "table",
                "t",
                "key",
                "none",
                "checkpointLocation",
                home.resolve("checkpoint").toString()));
  }

  private static StreamingQuery run(DataStreamWriter<Row> writer) {
    try {
      StreamingQuery query = writer.trigger(Trigger.AvailableNow()).start();
      query.awaitTermination();
      return query;
    } catch (TimeoutException | StreamingQueryException e) {
      throw new IllegalStateException(e);
    }
  }

  private List<String> stored(String expression) {
    File[] files =
        home.resolve(".mp/data").toFile().listFiles(file -> file.getName().endsWith(".db"));
    assertThat(files).hasSize(1);
    return DuckDbFiles.query(files[0].toPath(), "SELECT " + expression + " FROM t ORDER BY 1");
  }
}
