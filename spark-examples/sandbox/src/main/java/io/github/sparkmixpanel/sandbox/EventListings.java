package io.github.sparkmixpanel.sandbox;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The most common event names, properties and values, with Mixpanel's default limits. */
record EventListings(Project project) {
  /** Days are generated on demand, so a look back to the year 2000 would take minutes. */
  private static final int DAYS = 31;

  Reply names(Request request) {
    return array(mostCommon(events(request).map(Event::name), request, 255));
  }

  Reply properties(Request request) {
    Stream<String> names =
        events(request).flatMap(event -> event.properties().propertyNames().stream());
    ObjectNode reply = JsonNodeFactory.instance.objectNode();
    mostCommon(names, request, 10)
        .forEach(name -> reply.putObject(name.getKey()).put("count", name.getValue()));
    return Reply.json(200, reply);
  }

  /** Each item of a list is a value of its own. */
  Reply values(Request request) {
    String name = request.required("name");
    Stream<String> values =
        events(request)
            .map(event -> event.properties().path(name))
            .flatMap(value -> value.isArray() ? value.valueStream() : Stream.of(value))
            .filter(value -> !value.isMissingNode() && !value.isNull())
            .map(value -> value.stringValueOpt().orElseGet(value::toString));
    return array(mostCommon(values, request, 255));
  }

  private Stream<Event> events(Request request) {
    LocalDate last =
        day(request, "to_date").filter(project.today()::isAfter).orElseGet(project::today);
    LocalDate earliest = last.minusDays(DAYS - 1);
    LocalDate first = day(request, "from_date").filter(earliest::isBefore).orElse(earliest);
    if (first.isAfter(last)) {
      throw new Refusal(400, "from_date cannot be later than to_date");
    }
    Optional<String> only = request.parameter("event");
    return project.events(first, last).filter(event -> only.map(event.name()::equals).orElse(true));
  }

  private static Optional<LocalDate> day(Request request, String name) {
    try {
      return request.parameter(name).map(LocalDate::parse);
    } catch (DateTimeParseException e) {
      throw new Refusal(
          400, name + " must be a date such as 2025-01-31, not " + request.required(name));
    }
  }

  private static List<Map.Entry<String, Long>> mostCommon(
      Stream<String> all, Request request, int defaultLimit) {
    String limit = request.parameter("limit").orElse(String.valueOf(defaultLimit));
    if (!limit.matches("\\d{1,9}")) {
      throw new Refusal(400, "limit must be a number, not " + limit);
    }
    return all.collect(groupingBy(text -> text, TreeMap::new, counting())).entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(Long.parseLong(limit))
        .toList();
  }

  private static Reply array(List<Map.Entry<String, Long>> counted) {
    ArrayNode texts = JsonNodeFactory.instance.arrayNode();
    counted.forEach(text -> texts.add(text.getKey()));
    return Reply.json(200, texts);
  }
}
