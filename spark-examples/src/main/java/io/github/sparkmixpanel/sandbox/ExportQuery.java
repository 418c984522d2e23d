package io.github.sparkmixpanel.sandbox;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Set;
import java.util.stream.Collectors;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The checked parameters of an export.
 *
 * @param names the events to keep; empty keeps all
 */
record ExportQuery(LocalDate from, LocalDate to, Set<String> names, long limit, boolean timeInMs) {
  private static final int MAX_LIMIT = 100_000;

  static ExportQuery of(Request request, LocalDate today) {
    if (request.parameter("where").isPresent()) {
      throw new Refusal(400, "The where parameter is not supported by the sandbox");
    }
    LocalDate from = date(request, "from_date");
    LocalDate to = date(request, "to_date");
    if (to.isAfter(today)) {
      throw new Refusal(400, "to_date cannot be later than today");
    }
    if (from.isAfter(to)) {
      throw new Refusal(400, "from_date cannot be later than to_date");
    }
    return new ExportQuery(
        from,
        to,
        request.parameter("event").map(ExportQuery::parseNames).orElse(Set.of()),
        request.parameter("limit").map(ExportQuery::parseLimit).orElse(Long.MAX_VALUE),
        request.parameter("time_in_ms").map(ExportQuery::parseTimeInMs).orElse(false));
  }

  boolean keeps(Event event) {
    return names.isEmpty() || names.contains(event.name());
  }

  private static LocalDate date(Request request, String name) {
    String text = request.required(name);
    try {
      return LocalDate.parse(text);
    } catch (DateTimeParseException e) {
      throw invalid(name, "a date as yyyy-mm-dd", text);
    }
  }

  private static Set<String> parseNames(String text) {
    JsonNode names;
    try {
      names = JsonMapper.shared().readTree(text);
    } catch (JacksonException e) {
      throw invalid("event", "a JSON array of names", text);
    }
    if (!names.isArray() || !names.valueStream().allMatch(JsonNode::isString)) {
      throw invalid("event", "a JSON array of names", text);
    }
    return names.valueStream().map(JsonNode::stringValue).collect(Collectors.toSet());
  }

  private static long parseLimit(String text) {
    if (!text.matches("[1-9][0-9]{0,8}") || Long.parseLong(text) > MAX_LIMIT) {
      throw invalid("limit", "a number from 1 to " + MAX_LIMIT, text);
    }
    return Long.parseLong(text);
  }

  private static boolean parseTimeInMs(String text) {
    return switch (text) {
      case "true" -> true;
      case "false" -> false;
      default -> throw invalid("time_in_ms", "true or false", text);
    };
  }

  private static Refusal invalid(String name, String expected, String text) {
    return new Refusal(400, name + " must be " + expected + ", not " + text);
  }
}
