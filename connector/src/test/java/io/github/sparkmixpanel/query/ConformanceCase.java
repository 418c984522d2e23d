package io.github.sparkmixpanel.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.support.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** One line of a file in the test resources' conformance folder. */
record ConformanceCase(JsonNode json) {
  static List<ConformanceCase> in(String file) throws IOException {
    try (InputStream lines = ConformanceCase.class.getResourceAsStream("/conformance/" + file)) {
      return new String(lines.readAllBytes(), UTF_8)
          .lines()
          .map(line -> new ConformanceCase(Json.parse(line)))
          .toList();
    }
  }

  Map<String, String> options() {
    return json.get("options").properties().stream()
        .collect(toMap(Map.Entry::getKey, option -> option.getValue().asString()));
  }

  /** Key order is free, and numbers compare by value. */
  static void assertSameJson(JsonNode actual, JsonNode expected) {
    Comparator<JsonNode> byValue =
        (a, b) ->
            a.isNumber() && b.isNumber()
                ? a.decimalValue().compareTo(b.decimalValue())
                : a.equals(b) ? 0 : 1;
    assertThat(actual.equals(byValue, expected)).as("%s%nshould be%n%s", actual, expected).isTrue();
  }

  @Override
  public String toString() {
    return json.get("name").asString();
  }
}
