package io.github.sparkmixpanel.spark.read.events;

import static io.github.sparkmixpanel.testing.Exports.bytes;
import static io.github.sparkmixpanel.testing.Exports.concat;
import static io.github.sparkmixpanel.testing.Exports.event;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.gzip;
import static io.github.sparkmixpanel.testing.Exports.gzipReply;
import static io.github.sparkmixpanel.testing.Exports.json;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Exports.withProperties;
import static io.github.sparkmixpanel.testing.Sparks.column;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.metric;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.SocketServer;
import io.github.sparkmixpanel.testing.SocketServer.Reply;
import io.github.sparkmixpanel.testing.SocketServer.Then;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** From the bytes of a line to the columns of a row. */
class DecodingTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();

  @Test
  void aLineBecomesSixColumnsWithPropertiesAsReceived() {
    String properties =
        json(
            "{ 'time':1767268800123, 'distinct_id':42,'$insert_id':'a\\u00e9','n':1.50,'s':'\\/' }");
    mixpanel.answer(reply("{\"properties\" : " + properties + " ,\"x\":[1],\"event\":\"A\\\"b\"}"));
    Dataset<Row> frame = mixpanel.readDay().load();

    assertThat(frame.columns())
        .containsExactly(
            "event_id", "event_name", "event_time", "distinct_id", "insert_id", "properties");
    assertThat(frame.drop("event_id").collectAsList())
        .containsExactly(
            RowFactory.create(
                "A\"b", Instant.parse("2026-01-01T12:00:00.123Z"), "42", "aé", properties));
  }

  @Test
  void onlyLineFeedEndsALineEvenWhenCharactersAreSplitBetweenChunks() throws IOException {
    String properties = json("{'time':1767268800,'note':'up\u2028down\u0085é😀'}");
    byte[] body = bytes(event("Buy", properties) + "\r\n");
    List<byte[]> bytewise =
        IntStream.range(0, body.length).mapToObj(i -> new byte[] {body[i]}).toList();
    try (SocketServer server =
        new SocketServer(new Reply(bytewise, Duration.ofMillis(1), Then.FINISH))) {
      assertThat(column(server.readDay().load(), "properties")).containsExactly(properties);
    }
  }

  static Stream<Arguments> malformedLines() {
    return Stream.of(
        arguments(bytes("not json"), "not valid JSON"),
        arguments(bytes("[1]"), "not a JSON object"),
        arguments(bytes(event(8).substring(0, 20) + event(9)), "not valid JSON"),
        arguments(bytes(json("{'event':'A','properties':3}")), "\"properties\" object"),
        arguments(bytes(withProperties("{'time':'soon'}").strip()), "\"time\""),
        arguments(bytes(withProperties("{'time':1e30}").strip()), "\"time\""),
        arguments(
            json("{'event':'A','properties':{'time':1,'ké':1}}").getBytes(ISO_8859_1), "UTF-8"),
        arguments(bytes("{\"a\":" + "[".repeat(100_000)), "deeper than 256"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("malformedLines")
  void aMalformedLineFailsAtOnceOrIsCounted(byte[] line, String reason) {
    mixpanel.answer(reply(concat(bytes(events(1) + "\n"), line, bytes("\n" + events(2)))));

    assertThat(failureOf(() -> mixpanel.readDay().load().count()))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("2026-01-01 to 2026-01-01", "line 3", reason, "malformed_lines");
    assertThat(mixpanel.requests()).hasSize(1);

    Dataset<Row> tolerant = mixpanel.readDay().option("malformed_lines", "SKIP").load();
    assertThat(column(tolerant, "insert_id")).containsExactly("i1", "i2");
    assertThat(metric(tolerant, "skippedLines")).isEqualTo(1);
  }

  @Test
  void aWholeButInvalidLastLineIsNotTakenForACut() {
    mixpanel.answer(reply(events(1) + withProperties("{'no time':1}")));

    assertThat(mixpanel.readDay().option("malformed_lines", "skip").load().count()).isEqualTo(1);
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aLineAboveTheLimitIsRefusedWithoutARetry() {
    mixpanel.answer(gzipReply(gzip(events(1) + "x".repeat(Json.MAX_RECORD_BYTES + 10))));

    assertThat(failureOf(() -> mixpanel.readDay().load().count()))
        .hasMessageContainingAll("line 2", "64 MB");
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "1767268800, UTC, 2026-01-01T12:00:00Z",
    "1767268800.25, UTC, 2026-01-01T12:00:00.250Z",
    "1767268800123, UTC, 2026-01-01T12:00:00.123Z",
    "40000000000, UTC, 1971-04-08T23:06:40Z",
    "\"2026-01-01T12:00:00\", UTC, 2026-01-01T12:00:00Z",
    "\"2026-01-01T12:00:00+01:00\", America/Los_Angeles, 2026-01-01T11:00:00Z",
    "1767268800, America/Los_Angeles, 2026-01-01T20:00:00Z",
    "1772937000, US/Pacific, 2026-03-08T10:30:00Z",
    "1793496600, america/los_angeles, 2026-11-01T08:30:00Z"
  })
  void timeBecomesTheTrueInstant(String time, String zone, Instant expected) {
    mixpanel.answer(reply(event("Buy", "{\"time\":" + time + "}")));

    assertThat(column(mixpanel.readDay().option("project_timezone", zone).load(), "event_time"))
        .containsExactly(expected);
  }

  @Test
  void eventIdFollowsMixpanelsFourPartKey() {
    String keyed = "{'time':1767268800,'distinct_id':'u','$insert_id':'a'%s}";
    mixpanel.answer(
        reply(
            withProperties(keyed.formatted(""), keyed.formatted(",'v':2"))
                + event("Other", json(keyed.formatted("")))
                + "\n"
                + withProperties(
                    "{'time':1767268800,'distinct_id':'u','v':1}",
                    "{'time':1767268800,'distinct_id':'u','v':2}",
                    "{'time':1767268800,'distinct_id':'u','$insert_id':'','v':1}",
                    "{'time':1767268800,'distinct_id':'u','$insert_id':'','v':2}",
                    "{'time':1767268800,'distinct_id':null,'$insert_id':'a'}")));
    Dataset<Row> frame = mixpanel.readDay().load();
    List<String> ids = column(frame, "event_id");

    assertThat(ids).hasSize(8).allMatch(id -> id.matches("[0-9a-f]{32}"));
    assertThat(ids.get(0)).isEqualTo(ids.get(1));
    assertThat(ids.subList(1, 8)).doesNotHaveDuplicates();
    assertThat(column(frame, "event_id")).isEqualTo(ids);
    assertThat(column(frame, "insert_id").get(3)).isNull();
    assertThat(column(frame, "distinct_id").get(7)).isNull();
  }

  /** Users store these values. They were computed apart from the connector, from the docs. */
  @Test
  void eventIdNeverChanges() {
    mixpanel.answer(
        reply(
            withProperties(
                "{'time':1767268800,'distinct_id':'u1','$insert_id':'a1'}",
                "{'$insert_id':'a1','time':1767268800000,'distinct_id':'u1'}",
                "{'time':1767268800,'b':[1.50,true,null],'a':{'y':'é\\'','x':100}}",
                "{'a': {'x':1e2, 'y':'\\u00e9\\''}, 'b':[1.5,true,null], 'time':1767268800000}")));

    assertThat(column(mixpanel.readDay().load(), "event_id"))
        .containsExactly(
            "b2271ea18b529eb93802ca39b62df12f",
            "b2271ea18b529eb93802ca39b62df12f",
            "4dfcf69d5f5692b4c9f474f38a98a8af",
            "4dfcf69d5f5692b4c9f474f38a98a8af");
  }

  @Test
  void aSteadyZoneOffsetIsWarnedOfOnce() {
    mixpanel.answer(reply(processedAfter(i -> Duration.ofHours(8).plusSeconds(i))));
    DataFrameReader twoDays =
        mixpanel.readDay().option("to_date", "2026-01-02").option("chunk_days", 1);

    twoDays.load().count();

    assertThat(logs.lines()).singleElement().asString().contains("UTC-08:00", "project_timezone");
  }

  @Test
  void lateEventsOrAGivenZoneDrawNoWarning() {
    mixpanel.answer(
        reply(processedAfter(i -> Duration.ofMinutes(37L * i))),
        reply(processedAfter(i -> Duration.ofHours(8))));

    mixpanel.readDay().load().count();
    mixpanel.readDay().option("project_timezone", "UTC").load().count();

    assertThat(logs.lines()).isEmpty();
  }

  private static String processedAfter(IntFunction<Duration> delay) {
    return IntStream.range(0, 30)
        .mapToObj(i -> Exports.NOON * 1000 + delay.apply(i).toMillis())
        .map(at -> withProperties("{'time':1767268800,'mp_processing_time_ms':" + at + "}"))
        .collect(joining());
  }
}
