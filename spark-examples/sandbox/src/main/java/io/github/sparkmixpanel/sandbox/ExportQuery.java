package io.github.sparkmixpanel.sandbox;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Set;

/**
 * The checked parameters of an export.
 *
 * @param names the events to keep; empty keeps all
 */
record ExportQuery(
    LocalDate from, LocalDate to, Set<String> names, Where where, long limit, boolean timeInMs) {
  private static final int MAX_LIMIT = 100_000;

  static ExportQuery of(Request request, LocalDate today) {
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
        request.texts("event").orElse(Set.of()),
        Where.of(request),
        request.parameter("limit").map(ExportQuery::parseLimit).orElse(Long.MAX_VALUE),
        request.parameter("time_in_ms").map(ExportQuery::parseTimeInMs).orElse(false));
  }

  boolean keeps(Event event) {
    return (names.isEmpty() || names.contains(event.name())) && where.keeps(event.filterable());
  }

  private static LocalDate date(Request request, String name) {
    String text = request.required(name);
    try {
      return LocalDate.parse(text);
    } catch (DateTimeParseException e) {
      throw invalid(name, "a date as yyyy-mm-dd", text);
    }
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
