package io.github.sparkmixpanel.sandbox;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The routes by which another process changes the project's past. Mixpanel has none like them. */
final class ControlRoutes {
  private static final String PREFIX = "/sandbox/";

  /** In milliseconds this is in 1973, so a smaller time was meant as seconds. */
  private static final long EARLIEST_TIME = 100_000_000_000L;

  private ControlRoutes() {}

  static List<Route> of(Project project, Shortfalls shortfalls) {
    return List.of(
        change("merge", body -> project.merge(text(body, "from"), text(body, "into"))),
        change("delete-user", body -> project.deleteUser(text(body, "distinct_id"))),
        change("delete-events", body -> project.deleteEvents(insertIds(body))),
        change("import", body -> project.importEvents(events(body))),
        change("forget", body -> project.forgetBefore(startOfDay(body, "before"))),
        change("limit-history", body -> shortfalls.limitHistory(number(body, "days", 100_000))),
        change(
            "answer-short",
            body ->
                shortfalls.answerShort(
                    number(body, "answers", 100_000), number(body, "percent", 100))),
        Route.unlimited(
            "GET",
            PREFIX + "truth",
            Audience.ACCOUNT,
            new ExportEndpoint(project, new Shortfalls())));
  }

  private static Route change(String name, Consumer<JsonNode> change) {
    return Route.unlimited(
        "POST",
        PREFIX + name,
        Audience.ACCOUNT,
        request -> {
          change.accept(
              request
                  .json("body")
                  .orElseThrow(() -> new Refusal(400, "The body must be a JSON object")));
          return Reply.json(200, JsonNodeFactory.instance.objectNode().put("status", "ok"));
        });
  }

  private static Set<String> insertIds(JsonNode body) {
    return items(body, "insert_ids")
        .map(id -> id.stringValueOpt().orElseThrow(() -> invalid("Each insert id", "text", id)))
        .collect(toSet());
  }

  private static List<Event> events(JsonNode body) {
    return items(body, "events").map(ControlRoutes::event).toList();
  }

  /** Reads the form that an export gives with {@code time_in_ms}. */
  private static Event event(JsonNode line) {
    if (!(line.path("properties") instanceof ObjectNode all)) {
      throw invalid("properties", "an object", line.path("properties"));
    }
    JsonNode millis = all.path("time");
    if (!millis.canConvertToLong() || millis.longValue() < EARLIEST_TIME) {
      throw invalid("time", "in milliseconds since 1970", millis);
    }
    Instant time = Instant.ofEpochMilli(millis.longValue());
    return new Event(
        text(line, "event"),
        time,
        text(all, "distinct_id"),
        text(all, "$insert_id"),
        time,
        all.deepCopy()
            .without(List.of("time", "distinct_id", "$insert_id", "mp_processing_time_ms")));
  }

  private static Stream<JsonNode> items(JsonNode object, String name) {
    if (!object.path(name).isArray()) {
      throw invalid(name, "an array", object.path(name));
    }
    return object.path(name).valueStream();
  }

  private static String text(JsonNode object, String name) {
    JsonNode value = object.path(name);
    return value.stringValueOpt().orElseThrow(() -> invalid(name, "text", value));
  }

  private static int number(JsonNode object, String name, int most) {
    JsonNode value = object.path(name);
    if (!value.isInt() || value.intValue() < 0 || value.intValue() > most) {
      throw invalid(name, "a number from 0 to " + most, value);
    }
    return value.intValue();
  }

  private static Instant startOfDay(JsonNode object, String name) {
    try {
      return LocalDate.parse(text(object, name)).atStartOfDay().toInstant(ZoneOffset.UTC);
    } catch (DateTimeParseException e) {
      throw invalid(name, "a date as yyyy-mm-dd", object.path(name));
    }
  }

  private static Refusal invalid(String name, String expected, JsonNode value) {
    return new Refusal(
        400,
        "%s must be %s, not %s"
            .formatted(name, expected, value.isMissingNode() ? "absent" : value));
  }
}
