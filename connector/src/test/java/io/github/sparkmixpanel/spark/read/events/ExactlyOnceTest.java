package io.github.sparkmixpanel.spark.read.events;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static io.github.sparkmixpanel.testing.Exports.bytes;
import static io.github.sparkmixpanel.testing.Exports.concat;
import static io.github.sparkmixpanel.testing.Exports.dropLast;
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
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Fault;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.SocketServer;
import io.github.sparkmixpanel.testing.SocketServer.Reply;
import io.github.sparkmixpanel.testing.SocketServer.Then;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Broken transfers, in local Spark, where no task is ever retried. */
class ExactlyOnceTest {
  private static final String SHUFFLED = events(5, 3, 1, 4, 2);

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  static Stream<Arguments> faults() {
    String start = events(1, 2, 3);
    return Stream.of(
        arguments("terminated early", reply(start + "terminated early")),
        arguments("export terminated early", reply(start + "export terminated early\n")),
        arguments("only the notice", reply("terminated early\n")),
        arguments("notice between rows", reply(start + "terminated early\n" + events(4))),
        arguments("half a line", reply(start + event(4).substring(0, 40))),
        arguments("half a line, notice", reply(start + "{\"eve\nterminated early\n")),
        arguments("error object", reply(start + "{\"error\":\"Timeout\"}\n")),
        arguments(
            "error status", reply(start + json("{'status':'error','message':'x'}\n") + events(4))),
        arguments("gzip without trailer", gzipReply(dropLast(gzip(start), 8))),
        arguments("gzip cut in its data", gzipReply(dropLast(gzip(start), 14))),
        arguments("gzip cut in a header", gzipReply(concat(gzip(start), new byte[] {0x1f}))),
        arguments("notice after gzip", gzipReply(concat(gzip(start), bytes("terminated early")))),
        arguments("gzip that never starts", gzipReply(new byte[0])),
        arguments("reset", aResponse().withFault(Fault.CONNECTION_RESET_BY_PEER)),
        arguments("bad chunk", aResponse().withFault(Fault.MALFORMED_RESPONSE_CHUNK)),
        arguments("503", status(503).withBody("<html>down</html>")),
        arguments("429", status(429).withHeader("Retry-After", "0").withBody("slow down")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void aFaultIsRetriedEvenWhenBadLinesAreSkipped(String name, ResponseDefinitionBuilder fault) {
    mixpanel.answer(fault, gzipReply(gzip(SHUFFLED)));
    Dataset<Row> frame = mixpanel.readDay().option("malformed_lines", "skip").load();

    assertThat(column(frame, "insert_id")).containsExactlyInAnyOrder("i1", "i2", "i3", "i4", "i5");
    assertThat(mixpanel.requests()).hasSize(2);
    assertThat(metric(frame, "requests")).isEqualTo(2);
    assertThat(metric(frame, "retries")).isEqualTo(1);
    assertThat(metric(frame, "skippedLines")).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"RESET", "CLOSE", "STALL"})
  void aConnectionThatBreaksAfterThreeOfFiveLinesGivesFiveRows(Then fault) throws IOException {
    try (SocketServer server =
        new SocketServer(
            Reply.of(bytes(events(1, 2, 3)), fault), Reply.of(bytes(SHUFFLED), Then.FINISH))) {
      Dataset<Row> frame = server.readDay().option("read_timeout", "1s").load();

      assertThat(column(frame, "insert_id"))
          .containsExactlyInAnyOrder("i1", "i2", "i3", "i4", "i5");
    }
  }

  @Test
  void aLongHealthyDownloadDoesNotTimeOut() throws IOException {
    List<byte[]> chunks = IntStream.range(0, 30).mapToObj(i -> gzip(events(i))).toList();
    try (SocketServer server =
        new SocketServer(new Reply(chunks, Duration.ofMillis(100), Then.FINISH))) {
      assertThat(server.readDay().option("read_timeout", "2s").load().count()).isEqualTo(30);
      assertThat(server.requests()).isEqualTo(1);
    }
  }

  @Test
  void trueDuplicatesSurviveSeveralBreaks() {
    mixpanel.answer(
        reply(events(1, 1, 2) + "terminated early"),
        reply(events(3, 1) + "{"),
        reply(events(1, 1, 1, 3, 3) + "terminated early"),
        reply(events(3, 2, 1, 3, 1, 2, 1, 1)));

    assertThat(column(mixpanel.readDay().load(), "insert_id"))
        .containsExactlyInAnyOrder("i1", "i1", "i1", "i1", "i2", "i2", "i3", "i3");
  }

  @Test
  void twoVersionsOfOneEventBothSurviveARetryInAnotherOrder() {
    String first = "{'time':1767268800,'$insert_id':'a','v':1}";
    String second = "{'time':1767268800,'$insert_id':'a','v':2}";
    String firstRespelled = "{'v':1.0, '$insert_id':'a', 'time':1767268800}";
    mixpanel.answer(
        reply(withProperties(first) + "terminated early"),
        reply(withProperties(second, firstRespelled)));

    assertThat(column(mixpanel.readDay().load(), "properties"))
        .containsExactly(json(first), json(second));
  }

  @Test
  void anExportThatChangesUnderARetryFailsRatherThanRepeatARow() {
    mixpanel.answer(
        reply(withProperties("{'time':1767268800,'distinct_id':'anon'}") + "terminated early"),
        reply(withProperties("{'time':1767268800,'distinct_id':'merged'}")));

    assertThat(failureOf(() -> mixpanel.readDay().load().count()))
        .isInstanceOf(TransferException.class)
        .hasMessageContainingAll("2026-01-01 to 2026-01-01", "changed while it was retried");
  }

  @Test
  void aLimitHoldsWhenTheRetryBringsOtherRows() {
    mixpanel.answer(reply(events(1, 2) + "terminated early"), reply(events(2, 7, 8)));

    assertThat(column(mixpanel.readDay().option("limit", 3).load(), "insert_id"))
        .containsExactly("i1", "i2", "i7");
  }

  @Test
  void whenRetriesRunOutTheJobFailsAndNamesTheDates() {
    mixpanel.answer(reply(events(1, 2) + "terminated early"));
    Dataset<Row> frame =
        mixpanel.readDay().option("max_retries", 2).option("malformed_lines", "skip").load();

    assertThat(failureOf(frame::count))
        .isInstanceOf(TransferException.class)
        .hasMessageContainingAll("2026-01-01 to 2026-01-01", "3 attempts", "terminated early");
    assertThat(mixpanel.requests()).hasSize(3);
  }

  /** On Unix the spool has no name while it is open, so its folder is read from /proc. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aDownloadIsSpooledInSparksLocalFolder() {
    List<String> open = new CopyOnWriteArrayList<>();
    mixpanel.answer(
        request -> {
          for (File descriptor : new File("/proc/self/fd").listFiles()) {
            try {
              open.add(Files.readSymbolicLink(descriptor.toPath()).toString());
            } catch (IOException closedMeanwhile) {
              // Not the spool, which stays open until the reply has come.
            }
          }
          return reply(events(1));
        });

    mixpanel.readDay().load().count();

    assertThat(open)
        .anyMatch(file -> file.startsWith(Sparks.LOCAL_DIR) && file.contains("/spark-mixpanel-"));
  }

  @Test
  void anEmptyBodyIsAnEmptyDay() {
    mixpanel.answer(reply(""));

    assertThat(mixpanel.readDay().load().count()).isZero();
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aLastLineNeedsNoNewline() {
    mixpanel.answer(reply(events(1) + event(2)));

    assertThat(mixpanel.readDay().load().count()).isEqualTo(2);
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void thirtyThousandRowsCutTwiceComeOutWhole() {
    int[] all = IntStream.range(0, 30_000).toArray();
    byte[] forwards = gzip(events(all));
    byte[] backwards = gzip(events(Arrays.stream(all).map(i -> 29_999 - i).toArray()));
    mixpanel.answer(
        gzipReply(dropLast(forwards, forwards.length / 2)),
        gzipReply(concat(dropLast(backwards, backwards.length / 3), new byte[] {-1, -1, -1, -1})),
        gzipReply(forwards));

    List<String> ids = column(mixpanel.readDay().load(), "insert_id");

    assertThat(ids).hasSize(30_000).doesNotHaveDuplicates();
  }
}
