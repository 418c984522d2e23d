package io.github.sparkmixpanel.query.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.sparkmixpanel.error.QueryFault;
import io.github.sparkmixpanel.error.QueryFault.Code;
import io.github.sparkmixpanel.error.QueryValidationException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.GroupBy;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.MathType;
import io.github.sparkmixpanel.query.Metric;
import io.github.sparkmixpanel.query.Property;
import io.github.sparkmixpanel.query.PropertyType;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.QueryKind;
import io.github.sparkmixpanel.query.RandomQueries;
import io.github.sparkmixpanel.support.json.Json;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidationTest {
  @Test
  void allFaultsComeAtOnceWithPathAndCode() {
    InsightsQuery query =
        InsightsQuery.of(Metric.of("Buy").math(MathType.P90), Metric.of(" "))
            .where(
                Filter.on(Property.saved(0)).isSet(),
                Filter.on(Property.formula("").input("x", "", PropertyType.NUMBER)).isSet())
            .groupBy(GroupBy.property(Property.formula("A".repeat(20_001))))
            .rolling(400)
            .last(0);

    assertThat(query.validate())
        .map(fault -> fault.path() + " " + fault.code())
        .containsExactlyInAnyOrder(
            "events[0].property MISSING_VALUE",
            "events[1].event INVALID_VALUE",
            "where[0].property.custom_property_id CP1_INVALID_ID",
            "where[1].property.formula CP2_EMPTY_FORMULA",
            "where[1].property.inputs.x CP4_INVALID_INPUT_KEY",
            "where[1].property.inputs.x.name CP6_EMPTY_INPUT_NAME",
            "group_by[0].property.formula CP5_FORMULA_TOO_LONG",
            "group_by[0].property.inputs CP3_EMPTY_INPUTS",
            "rolling INVALID_VALUE",
            "last INVALID_VALUE");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          where    | {'op': is_set}                                     | MALFORMED_JSON | json.dumps
          where    | {"op": "is_set", "op": "is_true", "property": "a"} | MALFORMED_JSON | Duplicate
          where    | {"op": "is_set", "property": "a", "vaule": 1}      | UNKNOWN_FIELD  | did you mean 'value'
          where    | {"op": "equals", "property": "a", "value": 5}      | INVALID_VALUE  | where.value is '5': give text
          where    | {"op": "at_most", "property": "a", "value": "5"}   | INVALID_VALUE  | without quotes
          where    | {"op": "is_set", "property": "a", "value": 5}      | CONFLICT       | takes no value
          where    | {"op": "frequency", "event": "a", "value": 1}      | UNSUPPORTED    | by frequency
          group_by | {"frequency": "a"}                                 | UNSUPPORTED    | only Insights and flows
          group_by | a,,b                                               | INVALID_VALUE  | group_by[1] is empty
          group_by | [null]                                             | MISSING_VALUE  | group_by[0] is not set
          last     | 3 fortnights                                       | INVALID_VALUE  | 4 weeks
          last     | 11 years                                           | INVALID_VALUE  | 3,650 days
          from_date| 2999-01-01                                         | CONFLICT       | after to_date
          """)
  void aFaultNamesTheValueAndTheFix(String option, String value, Code code, String message) {
    QueryValidationException invalid =
        catchThrowableOfType(
            QueryValidationException.class,
            () -> Query.fromOptions(Map.of("resource", "funnel", "steps", "a, b", option, value)));

    assertThat(invalid.faults()).map(QueryFault::code).containsExactly(code);
    assertThat(invalid).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({"30, 30", "1 day, 1", "4 weeks, 28", "6 Months, 182", "1 quarter, 90", "1 year, 365"})
  void lastCountsBackOnTheCalendar(String last, int days) {
    List<Option<?>> declared = OptionGroup.flatten(QueryKind.INSIGHTS.groups().stream());
    Options options = Options.of(declared, Map.of("events", "E", "last", last), Map.of());

    String bookmark = QueryKind.INSIGHTS.report(options, LocalDate.of(2026, 4, 15)).bookmark();

    assertThat(Json.parse(bookmark).at("/sections/time/0/window/value").asInt()).isEqualTo(days);
  }

  @Test
  void sizeAndNestingAreLimited() {
    String deep = "{\"all_of\": [".repeat(500) + "]}".repeat(500);
    Stream.of("a".repeat(OptionValue.MAX_OPTION_CHARS + 1), "{\"cohort\": " + deep + "}")
        .forEach(
            groupBy ->
                assertThatThrownBy(
                        () ->
                            Query.fromOptions(
                                Map.of("resource", "insights", "events", "E", "group_by", groupBy)))
                    .isInstanceOf(QueryValidationException.class)
                    .satisfies(failure -> assertThat(failure.getMessage()).hasSizeLessThan(600)));
  }

  /** Swaps one value inside a valid case for junk, which must never get past as a crash. */
  @net.jqwik.api.Property(tries = 3000, seed = "3")
  void damagedJsonIsAcceptedOrRefused(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> junk =
        List.of("null", "[]", "{}", "[[]]", "[null]", "\"\"", "-1", "1e400", "true", "\"x\"");
    Map<String, String> options = new HashMap<>(new RandomQueries(seed).query().toOptions());
    options.replaceAll(
        (name, text) ->
            Pattern.compile("(?<=[:\\[,])(\"[^\"\\\\]*\"|[\\d.]+|\\[[^\\[\\]\"]*])(?=[,}\\]])")
                .matcher(text)
                .replaceAll(
                    value ->
                        Matcher.quoteReplacement(
                            random.nextInt(15) == 0
                                ? junk.get(random.nextInt(junk.size()))
                                : value.group())));

    Throwable thrown = catchThrowable(() -> Query.fromOptions(options).toBookmarkJson());

    assertThat(thrown == null || thrown instanceof QueryValidationException)
        .as("%s: %s", options, thrown)
        .isTrue();
  }
}
