package io.github.sparkmixpanel.sandbox;

import io.github.sparkmixpanel.sandbox.report.InlineQuery;
import io.github.sparkmixpanel.sandbox.report.Occurrence;
import io.github.sparkmixpanel.sandbox.report.Unanswerable;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Insights and funnel queries, computed from the project's events. */
final class InsightsEndpoint implements Endpoint {
  private static final Set<String> PARAMETERS = Set.of("body", "project_id", "workspace_id");

  private final Project project;

  /** Reports count events that agree in all of these as one, though an export holds each. */
  private record Identity(String name, Instant time, String distinctId, String insertId) {
    static Identity of(Event event) {
      return new Identity(event.name(), event.time(), event.distinctId(), event.insertId());
    }
  }

  InsightsEndpoint(Project project) {
    this.project = project;
  }

  @Override
  public Reply answer(Request request) {
    try {
      for (String name : request.parameters().keySet()) {
        if (!PARAMETERS.contains(name)) {
          throw Unanswerable.notComputed("reports with the parameter " + name);
        }
      }
      // The default workspace sees everything, so naming it changes nothing.
      String workspace = request.parameter("workspace_id").orElse(Sandbox.WORKSPACE_ID);
      if (!workspace.equals(Sandbox.WORKSPACE_ID)) {
        throw Unanswerable.notComputed(
            "reports for workspace_id " + workspace + ", only for " + Sandbox.WORKSPACE_ID);
      }
      JsonNode body =
          request
              .json("body")
              .filter(JsonNode::isObject)
              .orElseThrow(() -> new Refusal(400, "The body must be a JSON object"));
      return Reply.json(200, InlineQuery.answer(body, this::between, project.clock().instant()));
    } catch (Unanswerable e) {
      throw new Refusal(400, String.valueOf(e.getMessage()));
    }
  }

  private Stream<Occurrence> between(LocalDate from, LocalDate to) {
    return from.datesUntil(to.plusDays(1))
        .takeWhile(day -> !day.isAfter(project.today()))
        .flatMap(this::on);
  }

  private Stream<Occurrence> on(LocalDate day) {
    BinaryOperator<Event> lastToArrive =
        BinaryOperator.maxBy(Comparator.comparing(Event::processedAt));
    return project
        .events(day, day)
        .collect(Collectors.toMap(Identity::of, event -> event, lastToArrive, LinkedHashMap::new))
        .values()
        .stream()
        .map(
            event ->
                new Occurrence(
                    event.name(),
                    event.time(),
                    event.distinctId(),
                    event.exported(false).path("properties")));
  }
}
