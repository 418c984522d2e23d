package io.github.sparkmixpanel.sandbox;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

class SandboxTest {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final Instant NOON = Instant.parse("2025-03-10T12:00:00.250Z");
  private static final String DAY = "project_id=1234567&from_date=2025-03-09&to_date=2025-03-09";
  private static final String BEARER = "Bearer " + Sandbox.OAUTH_TOKEN;

  private final Sandbox.Builder builder =
      Sandbox.builder().events(new Shop(1, 20)).clock(Clock.fixed(NOON, ZoneOffset.UTC));

  @Test
  void exportsTheEventsThatHaveArrivedInTheDocumentedForm() throws Exception {
    Event bought = Event.of("Buy", NOON, "u1", "a1");
    Event tooEarly = Event.of("Buy", NOON.minus(Duration.ofDays(2)), "u2", "a2");
    Event notYet = Event.of("Buy", NOON.plusSeconds(1), "u3", "a3");
    String days = "project_id=1234567&from_date=2025-03-09&to_date=2025-03-10";
    String line =
        "{\"event\":\"Buy\",\"properties\":{\"time\":%s,\"distinct_id\":\"u1\","
            + "\"$insert_id\":\"a1\",\"mp_processing_time_ms\":1741608000250}}";
    try (Sandbox sandbox =
        builder.events(EventSource.of(List.of(tooEarly, bought, notYet))).start()) {
      assertThat(lines(sandbox, days)).containsExactly(line.formatted("1741608000"));
      assertThat(lines(sandbox, days + "&time_in_ms=true"))
          .containsExactly(line.formatted("1741608000250"));
    }
  }

  @Test
  void filtersByNameBeforeItLimits() throws Exception {
    try (Sandbox sandbox = builder.start()) {
      String names = URLEncoder.encode("[\"Add To Cart\"]", UTF_8);
      assertThat(lines(sandbox, DAY + "&limit=3&event=" + names))
          .hasSize(3)
          .allMatch(line -> line.startsWith("{\"event\":\"Add To Cart\""));
    }
  }

  @Test
  void gzipsOnlyLongBodiesAndOnlyOnRequest() throws Exception {
    LocalDate day = LocalDate.of(2025, 3, 9);
    try (Sandbox sandbox = builder.start()) {
      HttpResponse<byte[]> whole =
          send(export(sandbox, DAY, BEARER).header("Accept-Encoding", "gzip"));
      HttpResponse<byte[]> brief =
          send(export(sandbox, DAY + "&limit=1", BEARER).header("Accept-Encoding", "gzip"));
      byte[] unzipped = new GZIPInputStream(new ByteArrayInputStream(whole.body())).readAllBytes();

      assertThat(whole.headers().firstValue("Content-Encoding")).hasValue("gzip");
      assertThat(brief.headers().firstValue("Content-Encoding")).isEmpty();
      assertThat(new String(unzipped, UTF_8).lines().toList())
          .isEqualTo(lines(sandbox, DAY))
          .isEqualTo(
              sandbox.truth(day, day).map(event -> event.exported(false).toString()).toList());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sandbox:sandbox-secret, &project_id=1234567, 200",
    "sandbox:sandbox-secret, '', 400",
    "sandbox:sandbox-secret, &project_id=7, 403",
    "sandbox:wrong, &project_id=1234567, 401",
    "sandbox-api-secret:, '', 200",
    "wrong:, '', 401"
  })
  void checksCredentials(String login, String project, int status) throws Exception {
    String basic = "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
    try (Sandbox sandbox = builder.start()) {
      assertThat(
              send(export(sandbox, "from_date=2025-03-09&to_date=2025-03-09" + project, basic))
                  .statusCode())
          .isEqualTo(status);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "to_date=2025-03-11, to_date cannot be later than today",
    "from_date=2025-03-10, from_date cannot be later than to_date",
    "from_date=2025-3-1, from_date must be a date",
    "limit=100001, limit must be",
    "event=Buy, event must be a JSON array",
    "event=%5B1%5D, event must be a JSON array",
    "time_in_ms=1, time_in_ms must be",
    "where=nonsense, syntax error"
  })
  void refusesBadParameters(String parameter, String message) throws Exception {
    try (Sandbox sandbox = builder.start()) {
      HttpResponse<byte[]> response = send(export(sandbox, DAY + "&" + parameter, BEARER));

      assertThat(response.statusCode()).isEqualTo(400);
      assertThat(JsonMapper.shared().readTree(response.body()).get("error").stringValue())
          .contains(message);
    }
  }

  @Test
  void refusesTheFourthRequestInASecondAndLogsAll() throws Exception {
    try (Sandbox sandbox = builder.exportLimits(RateLimits.EXPORT).start()) {
      send(export(sandbox, DAY, "Bearer wrong"));
      for (int i = 0; i < 4; i++) {
        send(export(sandbox, DAY, BEARER));
      }
      assertThat(sandbox.requests())
          .extracting(LoggedRequest::status)
          .containsExactly(401, 200, 200, 200, 429);
    }
  }

  @Test
  void aDelayedReplyHoldsItsSlot() throws Exception {
    CountDownLatch first = new CountDownLatch(1);
    CompletableFuture<Integer> refused = new CompletableFuture<>();
    builder
        .exportLimits(new RateLimits(9, 9, 1))
        .latency(Duration.ofHours(1))
        .onRequest(
            entry -> {
              if (first.getCount() == 0) {
                refused.complete(entry.status());
              }
              first.countDown();
            });
    try (Sandbox sandbox = builder.start()) {
      HttpRequest request = export(sandbox, DAY, BEARER).build();
      CompletableFuture<HttpResponse<Void>> delayed =
          HTTP.sendAsync(request, HttpResponse.BodyHandlers.discarding());
      first.await();
      HTTP.sendAsync(request, HttpResponse.BodyHandlers.discarding());

      assertThat(refused.get()).isEqualTo(429);
      assertThat(delayed).isNotDone();
    }
  }

  @Test
  void sharesNoCodeWithTheConnector() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching("io\\.github\\.sparkmixpanel\\.(?!sandbox\\.).*")
        .check(new ClassFileImporter().importPackagesOf(Sandbox.class));
  }

  private static HttpRequest.Builder export(Sandbox sandbox, String query, String authorization) {
    return HttpRequest.newBuilder(URI.create(sandbox.baseUrl() + "/api/2.0/export?" + query))
        .header("Authorization", authorization);
  }

  private static HttpResponse<byte[]> send(HttpRequest.Builder request) throws Exception {
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
  }

  private static List<String> lines(Sandbox sandbox, String query) throws Exception {
    return new String(send(export(sandbox, query, BEARER)).body(), UTF_8).lines().toList();
  }
}
