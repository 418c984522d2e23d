package io.github.sparkmixpanel.spark.read.events;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static io.github.sparkmixpanel.testing.Exports.bytes;
import static io.github.sparkmixpanel.testing.Exports.events;
import static io.github.sparkmixpanel.testing.Exports.reply;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static io.github.sparkmixpanel.testing.Sparks.metric;
import static io.github.sparkmixpanel.testing.Sparks.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.error.AuthenticationException;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.RateLimitException;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.SocketServer;
import io.github.sparkmixpanel.testing.SocketServer.Reply;
import io.github.sparkmixpanel.testing.SocketServer.Then;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Errors, rate limits and cancellation. */
class RefusalsTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final MockMixpanel otherHost = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          400 | Unable to authenticate request                      | Unable to authenticate | region
          401 | {"error":"Invalid credentials"}                     | Invalid credentials    | username and secret
          402 | {"error":{"code":"plan"}}                           | {"code":"plan"}        | plan does not include
          403 | ''                                                  | HTTP 403               | role
          403 | {"error":"Date range exceeds 90 days into the past"} | exceeds 90 days       | later from_date
          400 | {"error":"to_date cannot be later than today"}      | later than today       | before 2023, project_timezone
          400 | {"error":"Timeout Error."}                          | Timeout Error.         | chunk_days
          """)
  void aRefusalFailsAtOnceWithAdvice(int status, String body, String message, String advice) {
    mixpanel.answer(status(status).withBody(body));

    assertThat(failureOf(() -> mixpanel.readDay().load().count()))
        .hasMessageContainingAll("HTTP " + status, message, advice, "2026-01-01");
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void anEchoedSecretNeverReachesAnErrorOrALog() {
    mixpanel.answer(
        request ->
            status(mixpanel.requests().size() == 1 ? 500 : 401)
                .withBody(MockMixpanel.SECRET + " " + request.getHeader("Authorization")));

    MixpanelException failure = failureOf(() -> mixpanel.readDay().load().count());

    String header = mixpanel.requests().get(0).getHeader("Authorization");
    assertThat(failure).isInstanceOf(AuthenticationException.class);
    assertThat(failure + " " + logs.lines())
        .contains("HTTP 500")
        .doesNotContain(MockMixpanel.SECRET, header.substring("Basic ".length()));
  }

  @Test
  void credentialsFollowARedirectOnlyOnTheSameHost() {
    mixpanel.answer(
        status(307).withHeader("Location", "/moved"),
        status(302).withHeader("Location", otherHost.url() + "/api/2.0/export"));

    assertThat(failureOf(() -> mixpanel.readDay().load().count()))
        .hasMessageContainingAll("redirected", otherHost.url());
    assertThat(mixpanel.requests().get(1).getUrl()).isEqualTo("/moved");
    assertThat(otherHost.requests()).isEmpty();
  }

  @Test
  void aRateLimitIsWaitedOutWithoutSpendingRetries() {
    mixpanel.answer(
        status(429).withBody("too many export requests"),
        status(429).withHeader("Retry-After", "1"),
        reply(events(1)));
    Dataset<Row> frame = mixpanel.readDay().option("max_retries", 0).load();

    assertThat(frame.collectAsList()).hasSize(1);
    assertThat(logs.lines()).hasSize(2).allMatch(line -> line.contains("Waiting 1s"));
    assertThat(logs.lines().get(0)).contains("rate limit", "too many export requests");
    assertThat(metric(frame, "waitMillis")).isGreaterThanOrEqualTo(2000);
    assertThat(metric(frame, "bytesReceived")).isEqualTo(events(1).length());
  }

  @Test
  void theWaitEndsAtMaxRateLimitWait() {
    mixpanel.answer(status(429).withHeader("Retry-After", "3600"));

    assertThat(
            failureOf(() -> mixpanel.readDay().option("max_rate_limit_wait", "1s").load().count()))
        .isInstanceOf(RateLimitException.class)
        .hasMessageContainingAll("2026-01-01", "max_rate_limit_wait");
    assertThat(mixpanel.requests()).hasSize(2);
  }

  @Test
  void aHealthyRequestDoesNotWait() {
    Dataset<Row> frame = mixpanel.readDay().load();

    assertThat(frame.collectAsList()).isEmpty();
    assertThat(metric(frame, "waitMillis")).isZero();
  }

  @Test
  void eightTasksStartAtMostThreeRequestsASecond() {
    Dataset<Row> frame =
        mixpanel.readDay().option("to_date", "2026-01-08").option("chunk_days", 1).load();
    long before = System.currentTimeMillis();

    frame.count();

    // Lower bounds only, which a slow machine cannot break.
    List<Long> starts =
        mixpanel.requests().stream().map(r -> r.getLoggedDate().getTime()).sorted().toList();
    assertThat(IntStream.range(0, 8)).allMatch(i -> starts.get(i) - before >= i / 3 * 1000L);
  }

  @Test
  void aReaderThatIsClosedEarlyHangsUp() throws Exception {
    try (SocketServer server = new SocketServer(Reply.of(bytes(events(1, 2, 3)), Then.STALL))) {
      assertThat(server.readDay().load().where("length(insert_id) > 0").takeAsList(2)).hasSize(2);
      assertThat(server.awaitHangUp()).isTrue();
    }
  }

  @Test
  void aCancelledJobHangsUpOnASilentServer() throws Exception {
    try (SocketServer server = new SocketServer(Reply.of(bytes(events(1)), Then.STALL))) {
      CompletableFuture<Long> job = CompletableFuture.supplyAsync(server.readDay().load()::count);
      assertThat(server.awaitStall()).isTrue();

      spark().sparkContext().cancelAllJobs();

      assertThat(server.awaitHangUp()).isTrue();
      assertThatThrownBy(job::join).hasMessageContaining("cancelled");
      assertThat(server.requests()).isEqualTo(1);
    }
  }

  @Test
  void aCancelledJobStopsWaitingForTheRateLimit() throws InterruptedException {
    mixpanel.answer(status(429).withHeader("Retry-After", "3000"));
    CompletableFuture<Long> job = CompletableFuture.supplyAsync(mixpanel.readDay().load()::count);
    while (logs.lines().isEmpty()) {
      Thread.sleep(20);
    }

    spark().sparkContext().cancelAllJobs();

    assertThatThrownBy(job::join).hasMessageContaining("cancelled");
    while (aThreadIsIn(RequestContext.class)) {
      Thread.sleep(20);
    }
    assertThat(mixpanel.requests()).hasSize(1);
  }

  private static boolean aThreadIsIn(Class<?> type) {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getClassName().equals(type.getName()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"events", "profiles", "cohorts"})
  void aLoginPageInPlaceOfDataIsNamedAndNotAskedForAgain(String resource) {
    mixpanel.answer(Exports.reply("\n<!DOCTYPE html>\n<html><body>Sign in</body></html>"));
    DataFrameReader reader = resource.equals("events") ? mixpanel.readDay() : mixpanel.read();

    assertThat(failureOf(() -> reader.load(resource).count()))
        .hasMessageContainingAll("HTML page", "proxy");
    assertThat(mixpanel.requests()).hasSize(1);
  }
}
