package io.github.sparkmixpanel.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import java.time.LocalDate;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
  private static final LocalDate TODAY = LocalDate.of(2025, 2, 7);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2025-01-31",
        " 2025/01/31 ",
        "20250131",
        "2025-1-31",
        "2025-01-31 00:00:00.0",
        "2025-01-31T00:00:00Z",
        "7 Days Ago"
      })
  void datesAreReadAsPeopleWriteThem(String text) {
    assertThat(check(Map.of("From-Date", text)).get(EventOptions.FROM_DATE).resolve(TODAY))
        .isEqualTo("2025-01-31");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          from_date        | 01/02/2025           | ambiguous
          from_date        | 2025-02-30           | no such day
          to_date          | 2025-01-31 10:00:00  | 2025-01-31, today
          chunk_days       | 0                    | from 1 to 100
          limit            | 100001               | from 1 to 100,000
          project_id       | 99999999999999999999 | positive whole number
          region           | asia                 | us, eu, in
          malformed_lines  | keep                 | fail, skip
          project_timezone | Pacific              | America/Los_Angeles
          read_timeout     | 0s                   | above zero
          read_timeout     | soon                 | 30s
          events           | [a, b]               | JSON array
          events           | []                   | at least one
          base_url         | http://example.com   | loopback
          base_url         | http://127.0.0.1.example.com | loopback
          """)
  void aBadValueNamesTheOptionTheValueAndTheFix(String option, String value, String fix) {
    assertThatThrownBy(() -> check(Map.of(option, value)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("'" + option + "'", value, fix);
  }

  @Test
  void aListForgivesSpacesGapsOrRepeats() {
    Options options = check(Map.of("events", " Sign Up, Buy ,,Buy"));

    assertThat(options.get(EventOptions.EVENTS)).containsExactly("Sign Up", "Buy");
  }

  @Test
  void aNumberMayBeWrittenAsPeopleWriteIt() {
    Options options = check(Map.of("limit", "10,000", "project", "12.0"));

    assertThat(options.get(EventOptions.LIMIT)).isEqualTo(10_000);
    assertThat(options.get(ConnectionOptions.PROJECT_ID)).isEqualTo(12);
  }

  @Test
  void anUnsetOptionHasItsDefault() {
    Options options = check(Map.of());

    assertThat(options.get(ConnectionOptions.MAX_RATE_LIMIT_WAIT)).hasMinutes(75);
  }

  @ParameterizedTest
  @CsvSource({"form_date, from_date", "evnts, events", "secrte, secret", "from, from_date"})
  void aTypoGetsASuggestionButItsValueIsNotShown(String typo, String meant) {
    assertThatThrownBy(() -> check(Map.of(typo, "hunter2")))
        .hasMessageContainingAll(typo, "Did you mean '" + meant + "'?")
        .hasMessageNotContaining("hunter2");
    assertThatThrownBy(() -> new RawOptions(Map.of(), Map.of(typo, "x")).check(Resource.EVENTS))
        .hasMessageContainingAll("spark.datasource.mixpanel", meant);
  }

  @Test
  void injectedKeysPass() {
    assertThat(check(Map.of("checkpointLocation", "x", "fs.s3a.x", "y", "__internal", "z")))
        .hasToString("{}");
  }

  @Test
  void twoSpellingsOfOneOptionMustAgree() {
    assertThatThrownBy(() -> check(Map.of("project", "1", "project_id", "2")))
        .hasMessageContainingAll("project_id", "'1'", "'2'");
  }

  @Test
  void secretsAreMaskedEverywhere() {
    assertThat(check(Map.of("secret", "hunter2", "api_secret", "hunter2")).toString())
        .doesNotContain("hunter2");
    assertThatThrownBy(() -> check(Map.of("oauth_token", "hunter2\r\nX-Evil: 1")))
        .hasMessageContaining("oauth_token")
        .hasMessageNotContaining("hunter2");
    assertThatThrownBy(() -> check(Map.of("base_url", "https://me:hunter2@localhost")))
        .hasMessageNotContaining("hunter2");
  }

  private static Options check(Map<String, String> given) {
    return new RawOptions(given, Map.of()).check(Resource.EVENTS);
  }
}
