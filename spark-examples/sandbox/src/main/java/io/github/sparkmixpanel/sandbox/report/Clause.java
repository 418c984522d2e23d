package io.github.sparkmixpanel.sandbox.report;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A part of a request's JSON. It knows its path, so that a refusal can name it. */
record Clause(String path, JsonNode json) {
  Clause get(String field) {
    return new Clause(path.isEmpty() ? field : path + "." + field, json.path(field));
  }

  Optional<Clause> ifGiven() {
    return json.isMissingNode() || json.isNull() ? Optional.empty() : Optional.of(this);
  }

  /** Refuses any other field: one that went unread could change the right answer. */
  Clause only(String... fields) {
    expect(json.isObject(), "an object");
    for (String field : json.propertyNames()) {
      if (!List.of(fields).contains(field)) {
        throw get(field).notComputed();
      }
    }
    return this;
  }

  /** Refuses these fields unless they ask for nothing, as clients send them by default. */
  void unused(String... fields) {
    for (String field : fields) {
      Clause clause = get(field);
      if (clause.ifGiven().isPresent() && !(clause.json.isArray() && clause.json.isEmpty())) {
        throw clause.notComputed();
      }
    }
  }

  String oneOf(String... computed) {
    if (!List.of(computed).contains(text())) {
      throw notComputed();
    }
    return text();
  }

  /** The constant whose name this is, in lower case. */
  <E extends Enum<E>> E oneOf(E[] computed) {
    return Stream.of(computed)
        .filter(constant -> constant.name().toLowerCase(Locale.ROOT).equals(text()))
        .findFirst()
        .orElseThrow(this::notComputed);
  }

  /** An absent list is empty. */
  List<Clause> items() {
    expect(json.isArray() || ifGiven().isEmpty(), "a list");
    return IntStream.range(0, json.size())
        .mapToObj(index -> new Clause(path + "[" + index + "]", json.path(index)))
        .toList();
  }

  List<Clause> items(int min, int max) {
    List<Clause> items = items();
    expect(
        items.size() >= min && items.size() <= max,
        "a list of length " + (min == max ? min : min + " to " + max));
    return items;
  }

  String text() {
    expect(json.isString(), "a string");
    return json.stringValue();
  }

  double number() {
    expect(json.isNumber(), "a number");
    return json.numberValue().doubleValue();
  }

  int positiveInt() {
    expect(json.isInt() && json.intValue() > 0, "a positive integer");
    return json.intValue();
  }

  LocalDate date() {
    expect(text().length() == "yyyy-mm-dd".length(), "a date as yyyy-mm-dd");
    try {
      return LocalDate.parse(text());
    } catch (DateTimeParseException e) {
      throw malformed("a date as yyyy-mm-dd");
    }
  }

  void expect(boolean holds, String expected) {
    if (!holds) {
      throw malformed(expected);
    }
  }

  Unanswerable notComputed() {
    return Unanswerable.notComputed(path + " = " + json);
  }

  private Unanswerable malformed(String expected) {
    return new Unanswerable(
        path + " must be " + expected + (json.isMissingNode() ? "" : ", not " + json));
  }
}
