package io.github.sparkmixpanel.sandbox;

import static io.github.sparkmixpanel.sandbox.OAuthClient.CALLBACK;
import static io.github.sparkmixpanel.sandbox.OAuthClient.bearer;
import static io.github.sparkmixpanel.sandbox.OAuthClient.get;
import static io.github.sparkmixpanel.sandbox.OAuthClient.post;
import static io.github.sparkmixpanel.sandbox.ReportClient.json;
import static io.github.sparkmixpanel.sandbox.ReportClient.sandboxOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.sandbox.ReportClient.Answer;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class OAuthTest {
  private static final String ME = "/api/app/me";
  private static final Answer INVALID_GRANT = new Answer(400, json("{'error':'invalid_grant'}"));

  private final ManualClock time = new ManualClock();
  private final Sandbox sandbox;
  private final OAuthClient client;

  OAuthTest() throws Exception {
    sandbox = sandboxOf(List.of()).clock(time.inUtc()).start();
    client = OAuthClient.register(sandbox);
  }

  @AfterEach
  void stop() {
    sandbox.close();
  }

  @ParameterizedTest
  @CsvSource({"'', ?", "?app=1, &"})
  void redirectsWithACodeAndTheState(String query, String separator) throws Exception {
    HttpResponse<String> response = client.authorize(Map.of("redirect_uri", CALLBACK + query));

    assertThat(response.statusCode()).isEqualTo(302);
    assertThat(response.headers().firstValue("Location").orElseThrow())
        .startsWith(CALLBACK + query + separator + "code=sandbox-code-")
        .endsWith("&state=a+b%26c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "redirect_uris=x",
        "{}",
        "{'redirect_uris':[]}",
        "{'redirect_uris':[1]}",
        "{'redirect_uris':['/callback']}",
        "{'redirect_uris':['http://localhost/a b']}",
        "{'redirect_uris':['http://localhost/#a']}"
      })
  void refusesARegistrationWithoutUsableRedirects(String body) throws Exception {
    assertThat(post(sandbox, "/oauth/mcp/register/", body).refusal()).startsWith("invalid_");
  }

  @ParameterizedTest
  @CsvSource({
    "client_id, unknown",
    "redirect_uri, http://localhost:19285/callback",
    "response_type, token",
    "code_challenge, ''",
    "code_challenge, " + OAuthClient.CHALLENGE + "=",
    "code_challenge_method, ''",
    "code_challenge_method, plain"
  })
  void refusesABadAuthorization(String name, String value) throws Exception {
    assertThat(OAuthClient.answer(client.authorize(Map.of(name, value))).refusal()).contains(name);
  }

  @Test
  void aCodeWorksOnce() throws Exception {
    String code = client.code(Map.of());
    JsonNode tokens = client.exchange(code, Map.of()).body();

    assertThat(tokens.path("token_type").stringValue()).isEqualTo("Bearer");
    assertThat(tokens.path("expires_in").intValue()).isEqualTo(36_000);
    assertThat(client.exchange(code, Map.of())).isEqualTo(INVALID_GRANT);
  }

  @ParameterizedTest
  @CsvSource({
    "code, unknown, invalid_grant",
    "client_id, another, invalid_grant",
    "redirect_uri, " + CALLBACK + "?app=1, invalid_grant",
    "code_verifier, " + OAuthClient.CHALLENGE + ", invalid_grant",
    "code_verifier, '', invalid_request",
    "grant_type, password, unsupported_grant_type"
  })
  void refusesABadExchange(String name, String value, String error) throws Exception {
    assertThat(client.exchange(client.code(Map.of()), Map.of(name, value)).refusal())
        .isEqualTo(error);
  }

  @Test
  void refusesAShortVerifierThatFitsItsChallenge() throws Exception {
    String code =
        client.code(Map.of("code_challenge", "ungWv48Bz-pBQUDeXa4iI7ADYaOWF3qctBD_YfIAFa0"));

    assertThat(client.exchange(code, Map.of("code_verifier", "abc"))).isEqualTo(INVALID_GRANT);
  }

  @Test
  void aRefreshRotatesAndRenews() throws Exception {
    JsonNode first = client.logIn();
    time.advance(Duration.ofDays(1));

    assertThat(OAuthClient.register(sandbox).refresh(first)).isEqualTo(INVALID_GRANT);
    JsonNode second = client.refresh(first).body();
    assertThat(client.refresh(first)).isEqualTo(INVALID_GRANT);
    assertThat(client.refresh(second).status()).isEqualTo(200);
    assertThat(get(sandbox, ME, bearer(first)).status()).isEqualTo(401);
    assertThat(get(sandbox, ME, bearer(second)).status()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {ME, "/api/2.0/export?project_id=1234567&from_date=2025-03-09&to_date=2025-03-09"})
  void anAccessTokenWorksForItsLifetime(String path) throws Exception {
    try (Sandbox brief =
        sandboxOf(List.of()).clock(time.inUtc()).tokenLifetime(Duration.ofMinutes(1)).start()) {
      JsonNode tokens = OAuthClient.register(brief).logIn();

      assertThat(tokens.path("expires_in").intValue()).isEqualTo(60);
      time.advance(Duration.ofSeconds(59));
      assertThat(get(brief, path, bearer(tokens)).status()).isEqualTo(200);
      time.advance(Duration.ofSeconds(1));
      assertThat(get(brief, path, bearer(tokens)).status()).isEqualTo(401);
    }
  }

  @Test
  void thePrintedLogHidesSecretsEvenInMistakenRequests() throws Exception {
    String code = client.code(Map.of());
    JsonNode tokens = client.exchange(code, Map.of()).body();
    String refreshToken = tokens.path("refresh_token").stringValue();
    client.refresh(tokens);
    client.authorize(
        Map.of("code_challenge", OAuthClient.VERIFIER, "code_challenge_method", "plain"));
    post(sandbox, "/token", "refresh_token=" + refreshToken);
    post(sandbox, "/oauth/token/", tokens.toString());

    assertThat(String.join("\n", sandbox.requests().stream().map(LogLine::of).toList()))
        .contains(
            "# 200 POST /oauth/token/ {client_id=%s, grant_type=refresh_token, refresh_token=***}"
                .formatted(client.id()))
        .doesNotContain(
            code, OAuthClient.VERIFIER, refreshToken, tokens.path("access_token").stringValue());
  }
}
