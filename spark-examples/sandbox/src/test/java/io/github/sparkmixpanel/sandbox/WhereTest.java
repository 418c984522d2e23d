package io.github.sparkmixpanel.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class WhereTest {
  private static final JsonNode PROPERTIES =
      JsonMapper.shared()
          .readTree("{\"n\":5,\"s\":\"5\",\"b\":true,\"a\\\"\\\\\":\"xyz\",\"nothing\":null}");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          properties["n"] == 5.0                      | true
          properties["s"] == 5                        | false
          properties["gone"] != 5                     | true
          properties["s"] > 4                         | undefined
          number(properties["s"]) > 4                 | true
          number(properties["b"]) + -1 * 2            | -1.0
          string(properties["n"]) + "x"               | 5x
          "y" in properties["a\\"\\\\"]               | true
          "5" in properties["n"]                      | undefined
          properties["n"] in [1, 5]                   | true
          not properties["s"] > 4                     | true
          not 1                                       | undefined
          properties["gone"] or false and true        | false
          defined(properties["nothing"])              | false
          floor(7 / 2) + 1 / 0                        | undefined
          """)
  void followsTheDocumentedRules(String expression, String expected) {
    JsonNode value = Where.parse(expression).evaluate(PROPERTIES);

    assertThat(value.isMissingNode() ? "undefined" : value.asString()).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1 and true", "(true", "true true", "\"a\\n\" == 1", "1e3 == 1", "user[\"a\"]"})
  void refusesWhatMixpanelMight(String expression) {
    assertThatThrownBy(() -> Where.parse(expression).keeps(PROPERTIES)).isInstanceOf(Refusal.class);
  }
}
