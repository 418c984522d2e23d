package io.github.sparkmixpanel.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.sandbox.ReportClient.Answer;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A registered client that takes the steps of a login over HTTP. It follows no redirect. */
record OAuthClient(Sandbox sandbox, String id) {
  static final String CALLBACK = "http://localhost:19284/callback";

  /** With its challenge, the worked example of RFC 7636. */
  static final String VERIFIER = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";

  static final String CHALLENGE = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static OAuthClient register(Sandbox sandbox) throws Exception {
    String body = "{'redirect_uris':['%s','%s?app=1']}".formatted(CALLBACK, CALLBACK);
    return new OAuthClient(
        sandbox,
        post(sandbox, "/oauth/mcp/register/", body).body().path("client_id").stringValue());
  }

  /** Each change replaces a parameter, or drops it if empty. */
  HttpResponse<String> authorize(Map<String, String> changes) throws Exception {
    Map<String, String> usual =
        Map.of(
            "response_type",
            "code",
            "client_id",
            id,
            "redirect_uri",
            CALLBACK,
            "state",
            "a b&c",
            "code_challenge",
            CHALLENGE,
            "code_challenge_method",
            "S256");
    return send(to(sandbox, "/oauth/authorize/?" + form(usual, changes)));
  }

  String code(Map<String, String> changes) throws Exception {
    return authorize(changes)
        .headers()
        .firstValue("Location")
        .orElseThrow()
        .replaceAll(".*code=|&state=.*", "");
  }

  Answer exchange(String code, Map<String, String> changes) throws Exception {
    Map<String, String> usual =
        Map.of(
            "grant_type",
            "authorization_code",
            "code",
            code,
            "client_id",
            id,
            "redirect_uri",
            CALLBACK,
            "code_verifier",
            VERIFIER);
    return post(sandbox, "/oauth/token/", form(usual, changes));
  }

  JsonNode logIn() throws Exception {
    return exchange(code(Map.of()), Map.of()).body();
  }

  Answer refresh(JsonNode tokens) throws Exception {
    String token = tokens.path("refresh_token").stringValue();
    return post(
        sandbox,
        "/oauth/token/",
        "grant_type=refresh_token&client_id=%s&refresh_token=%s".formatted(id, token));
  }

  static String bearer(JsonNode tokens) {
    return "Bearer " + tokens.path("access_token").stringValue();
  }

  static Answer get(Sandbox sandbox, String path, String authorization) throws Exception {
    return answer(send(to(sandbox, path).header("Authorization", authorization)));
  }

  static Answer post(Sandbox sandbox, String path, String body) throws Exception {
    return answer(
        send(to(sandbox, path).POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))));
  }

  static Answer answer(HttpResponse<String> response) {
    return new Answer(response.statusCode(), JsonMapper.shared().readTree(response.body()));
  }

  private static HttpRequest.Builder to(Sandbox sandbox, String path) {
    return HttpRequest.newBuilder(URI.create(sandbox.baseUrl() + path));
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  private static String form(Map<String, String> usual, Map<String, String> changes) {
    Map<String, String> fields = new HashMap<>(usual);
    fields.putAll(changes);
    return fields.entrySet().stream()
        .filter(field -> !field.getValue().isEmpty())
        .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
        .collect(joining("&"));
  }
}
