package io.github.sparkmixpanel.support.json;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PythonLiteralTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
    ['a', "it's", 'b, c']                      | ["a", "it's", "b, c"]
    ('a',)                                     | ["a"]
    {'a', 'b'}                                 | ["a", "b"]
    set()                                      | []
    {'a': (1, -2.5, 1e-05), 'b': {}}           | {"a": [1, -2.5, 1e-05], "b": {}}
    [True, False, None]                        | [true, false, null]
    [datetime.date(2025, 3, 1)]                | ["2025-03-01"]
    ['\\\\ \\' \\n \\xa0 \\U0001f600', 'é😀']   | ["\\\\ ' \\n \\u00a0 😀", "é😀"]
    """)
  void readsWhatStrPrints(String python, String json) {
    assertThat(PythonLiteral.parse(python)).contains(Json.parse(json));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "['a' 'b']",
        "('a')",
        "'a'",
        "5",
        "[Auto] Click",
        "['a'] or b",
        "['a",
        "{'a': 1, 'a': 2}",
        "{'a': 1, 'b'}",
        "{a,b}",
        "['\\q']"
      })
  void readsNothingElse(String text) {
    assertThat(PythonLiteral.parse(text)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dict_keys(['a'])",
        "dict_keys([])",
        "frozenset({'a'})",
        "dict_values([UUID('0')])",
        "(np.str_('a'),)",
        "['a' 'b']",
        "[ 1 20]",
        "[Row(id='a'), Row(id='b')]",
        "<generator object <genexpr> at 0x7f00>",
        "0    a\ndtype: object",
        "DataFrame[name: string]"
      })
  void knowsOtherCollections(String text) {
    assertThat(PythonLiteral.isCollection(text)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[Auto] Click [web]",
        "Sign Up (web), Buy (web)",
        "(not set)",
        "click(button)",
        "track({id})",
        "x dtype: y",
        "[object Object]",
        "{2025,2026}/*.json"
      })
  void leavesNamesAlone(String text) {
    assertThat(PythonLiteral.isCollection(text)).isFalse();
  }

  @Test
  void refusesEndlessNesting() {
    assertThat(PythonLiteral.parse("[".repeat(100_000))).isEmpty();
  }
}
