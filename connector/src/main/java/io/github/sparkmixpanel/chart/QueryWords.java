package io.github.sparkmixpanel.chart;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.query.parse.QuerySetting;
import io.github.sparkmixpanel.support.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Words a query for someone who has never seen its options. */
record QueryWords(Map<String, String> options) {
  /** The heading has these. */
  private static final Set<String> SAID_ELSEWHERE =
      Set.of("resource", "from_date", "to_date", "last", "engine", "source", "report_timezone");

  private static final Set<String> QUALIFYING = Set.of("where", "rolling", "cumulative");

  /** The fields that name what an object is, in the order in which they do. */
  private static final List<String> NAMES =
      List.of("label", "event", "formula", "name", "cohort", "property", "id");

  /** Fields that say only what is usual. */
  private static final Map<String, String> USUAL =
      Map.of("resource_type", "events", "property_type", "string", "from_step", "0");

  /** Returns each option under a heading. */
  Map<String, String> all() {
    Map<String, String> all = new LinkedHashMap<>();
    options.forEach(
        (name, text) -> {
          if (!SAID_ELSEWHERE.contains(name)) {
            String heading = Character.toUpperCase(name.charAt(0)) + spaced(name.substring(1));
            all.put(heading, list(parse(text), name.equals("where") ? " and " : ", "));
          }
        });
    return all;
  }

  /** Returns the options that change what the names in a title stand for, such as filters. */
  Map<String, String> qualifiers() {
    Map<String, String> kept = new LinkedHashMap<>(options);
    kept.entrySet()
        .removeIf(
            option ->
                !QUALIFYING.contains(option.getKey())
                    && items(parse(option.getValue()))
                        .noneMatch(item -> item.has("filters") || item.has("first_time")));
    return new QueryWords(kept).all();
  }

  /** Returns the bare names in an option's value. */
  List<String> names(QuerySetting<?> setting) {
    return items(parse(options.getOrDefault(setting.option().name(), "")))
        .map(
            item ->
                nameField(item).map(field -> words(item.get(field))).orElseGet(() -> words(item)))
        .toList();
  }

  private static JsonNode parse(String text) {
    return Json.tryParse(text)
        .filter(JsonNode::isContainer)
        .orElseGet(() -> StringNode.valueOf(text));
  }

  private static String words(JsonNode value) {
    if (value.isObject()) {
      return value.has("op")
          ? filter((ObjectNode) value.deepCopy())
          : named((ObjectNode) value.deepCopy());
    }
    return value.isArray() ? list(value, ", ") : value.asString("");
  }

  /** Such as {@code plan is pro or team}. */
  private static String filter(ObjectNode fields) {
    String test =
        spaced(fields.remove("op").asString())
            .replaceFirst("^(not )?equals$", "$1")
            .replace("not contains", "does not contain");
    boolean hasVerb = test.matches("(is|does|contains|starts|ends|list|frequency)\\b.*");
    String subject = subject(fields, "property");
    String value = list(take(fields, "value"), test.contains("between") ? " and " : " or ");
    String unit = words(take(fields, "unit"));
    return Stream.of(
            subject,
            hasVerb ? test : "is " + test.strip(),
            value,
            unit.isEmpty() ? "" : unit + "(s)",
            details(fields))
        .map(String::strip)
        .filter(part -> !part.isEmpty())
        .collect(joining(" "));
  }

  /** Such as {@code Purchase where amount is at least 5 (math: unique)}. */
  private static String named(ObjectNode fields) {
    String name = nameField(fields).map(field -> subject(fields, field)).orElse("");
    String either = words(take(fields, "filters_combinator")).equals("any") ? " or " : " and ";
    String filters = list(take(fields, "filters"), either);
    return Stream.of(name, filters.isEmpty() ? "" : "where " + filters, details(fields))
        .filter(part -> !part.isEmpty())
        .collect(joining(" "));
  }

  private static String subject(ObjectNode fields, String field) {
    boolean isOfUser = words(take(fields, "resource_type")).equals("people");
    return (isOfUser ? "the user's " : "") + words(take(fields, field));
  }

  private static String details(ObjectNode fields) {
    String details =
        fields
            .propertyStream()
            .filter(field -> !words(field.getValue()).equals(USUAL.get(field.getKey())))
            .map(field -> spaced(field.getKey()) + ": " + words(field.getValue()))
            .collect(joining("; "));
    return details.isEmpty() ? "" : "(" + details + ")";
  }

  private static Optional<String> nameField(JsonNode value) {
    return NAMES.stream().filter(value::has).findFirst();
  }

  private static JsonNode take(ObjectNode fields, String name) {
    return Objects.requireNonNullElse(fields.remove(name), Json.array());
  }

  private static String list(JsonNode value, String separator) {
    return items(value).map(QueryWords::words).collect(joining(separator));
  }

  private static Stream<JsonNode> items(JsonNode value) {
    return value.isArray() ? value.valueStream() : Stream.of(value);
  }

  private static String spaced(String name) {
    return name.replace('_', ' ');
  }
}
