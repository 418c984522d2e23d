package io.github.sparkmixpanel.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Asks a sandbox for reports over HTTP. JSON is written here with single quotes. */
final class ReportClient {
  /** A Monday. */
  static final Instant NOW = Instant.parse("2025-03-10T12:00:00Z");

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private ReportClient() {}

  record Answer(int status, JsonNode body) {
    JsonNode series() {
      assertThat(status).as("%s", body).isEqualTo(200);
      return body.path("series");
    }

    String refusal() {
      assertThat(status).as("%s", body).isEqualTo(400);
      return body.path("error").stringValue();
    }
  }

  static JsonNode json(String text) {
    return JsonMapper.shared().readTree(text.replace('\'', '"'));
  }

  /** An event of 2025, at a time such as {@code 03-08T09:00:00}. */
  static Event event(String name, String time, String user, String properties) {
    Instant at = Instant.parse("2025-" + time + "Z");
    return new Event(
        name, at, user, UUID.randomUUID().toString(), at, (ObjectNode) json(properties));
  }

  static String filter(String property, String type, String operator, String value) {
    return """
        {'resourceType':'events','filterType':'%s','defaultType':'%s','filterValue':%s,
         'filterOperator':'%s','value':'%s'}"""
        .formatted(type, type, value, operator, property);
  }

  static String group(String property, String type) {
    return """
        {'value':'%s','propertyName':'%s','resourceType':'events','propertyType':'%s',
         'propertyDefaultType':'%s'}"""
        .formatted(property, property, type, type);
  }

  static String between(String from, String to, String unit) {
    return "{'dateRangeType':'between','unit':'%s','value':['2025-%s','2025-%s']}"
        .formatted(unit, from, to);
  }

  static String query(String chart, String show, String time, String filters, String groups) {
    return """
        {'bookmark':{'sections':{'show':[%s],'time':[%s],'filter':[%s],'group':[%s]},
                     'displayOptions':{'chartType':'%s'}},
         'project_id':1234567,'queryLimits':{'limit':3000}}"""
        .formatted(show, time, filters, groups, chart);
  }

  static Sandbox.Builder sandboxOf(List<Event> events) {
    return Sandbox.builder().events(EventSource.of(events)).clock(Clock.fixed(NOW, ZoneOffset.UTC));
  }

  static Answer ask(List<Event> events, String query) throws IOException, InterruptedException {
    try (Sandbox sandbox = sandboxOf(events).start()) {
      return send(sandbox, "POST", "insights", query);
    }
  }

  static Answer send(Sandbox sandbox, String method, String path, String body)
      throws IOException, InterruptedException {
    return sendTo(sandbox, method, "/api/query/" + path, body);
  }

  static Answer sendTo(Sandbox sandbox, String method, String path, String body)
      throws IOException, InterruptedException {
    HttpResponse<String> response =
        HTTP.send(
            HttpRequest.newBuilder(URI.create(sandbox.baseUrl() + path))
                .header("Authorization", "Bearer " + Sandbox.OAUTH_TOKEN)
                .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    return new Answer(response.statusCode(), JsonMapper.shared().readTree(response.body()));
  }
}
