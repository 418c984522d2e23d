package io.github.sparkmixpanel.query.sql;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.sparkmixpanel.error.QueryValidationException;
import io.github.sparkmixpanel.query.Cohort;
import io.github.sparkmixpanel.query.Filter;
import io.github.sparkmixpanel.query.FilterSubject;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.Metric;
import io.github.sparkmixpanel.query.Query;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SqlPredicateTest {
  private static final LocalDate DAY = LocalDate.of(2025, 1, 31);
  private static final FilterSubject A = Filter.on("a");
  private static final FilterSubject B = Filter.on("b");

  static Stream<Arguments> meanings() {
    return Stream.of(
        means(
            "country IN ('US','CA') AND amount > 50 AND email LIKE '%@x.com' AND coupon IS NOT NULL",
            Filter.on("country").equalTo("US", "CA"),
            Filter.on("amount").greaterThan(50),
            Filter.on("email").endsWith("@x.com"),
            Filter.on("coupon").isSet()),
        means("user.plan = \"pro\"", Filter.onUser("plan").equalTo("pro")),
        means(
            "USER.`$e``m.ail` <> 'it''s \\'x\\''",
            Filter.onUser("$e`m.ail").notEqualTo("it's 'x'")),
        means(
            "user = 'x' and date == ''",
            Filter.on("user").equalTo("x"),
            Filter.on("date").equalTo("")),
        means("a = 'caf\\u00E9s' AND b = 'C:\\users'", A.equalTo("cafés"), B.equalTo("C:\\users")),
        means("NOT a IS NOT TRUE", A.isTrue()),
        means("$city IS NULL", Filter.on("$city").isNotSet()),
        means("a = 'x' OR a = 'y' OR a IN ('z')", A.equalTo("x", "y", "z")),
        means("(a = 'x' OR a = 'y') AND b", A.equalTo("x", "y"), B.isTrue()),
        means("a NOT IN ('x', 'y')", A.notEqualTo("x", "y")),
        means("a NOT IN (1, 2)", A.notBetween(1, 1), A.notBetween(2, 2)),
        means(
            "a = 5 AND b != -1.50",
            A.between(5, 5),
            B.notBetween(new BigDecimal("-1.50"), new BigDecimal("-1.50"))),
        means("a>=1 AND a<=2 AND b<3", A.atLeast(1), A.atMost(2), B.lessThan(3)),
        means("5 < a AND 6 >= b", A.greaterThan(5), B.atMost(6)),
        means("a BETWEEN 1 AND 2 AND b NOT BETWEEN 3 AND 4", A.between(1, 2), B.notBetween(3, 4)),
        means("NOT (a > 1 OR b IS NULL)", A.atMost(1), B.isSet()),
        means("NOT NOT a AND NOT b", A.isTrue(), B.isFalse()),
        means("a = TRUE AND b IS false", A.isTrue(), B.isFalse()),
        means("a LIKE 'x%' AND b NOT LIKE '%y%'", A.startsWith("x"), B.notContains("y")),
        means("a LIKE '%5\\%\\_%' AND b LIKE 'plain'", A.contains("5%_"), B.equalTo("plain")),
        means("a = DATE '2025-01-31' AND b = '2025-01-31'", A.on(DAY), B.equalTo("2025-01-31")),
        means("a >= '2025-01-31' AND b < '2025-01-31'", A.since(DAY), B.before(DAY)),
        means("a > '2025-01-30' AND b <= DATE '2025-01-30'", A.since(DAY), B.before(DAY)),
        means("a BETWEEN '2025-01-31' AND '2025-01-31'", A.between(DAY, DAY)));
  }

  @ParameterizedTest
  @MethodSource("meanings")
  void aPredicateMeansItsFilters(String sql, Filter[] filters) {
    assertThat(where(sql)).isEqualTo(InsightsQuery.of("E").where(filters));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          a = 1 OR b = 2                 | no OR here
          a IN (1, 2)                    | no OR here
          c AND (a = 1 OR b = 2)         | as '(a = 1 OR b = 2)' does
          c AND a LIKE 'x%y'             | in 'a LIKE 'x%y'', Mixpanel has only %
          a LIKE '%first_name%'          | write \\_
          a NOT LIKE 'x%'                | cannot negate starts_with
          lower(a) = 'x'                 | in 'lower(', Mixpanel's filters have no functions
          a + 1 > 2                      | at '+ 1 > 2'
          a = b                          | a 'string', a number
          a > 'abc'                      | orders only numbers
          a = NULL                       | IS NULL
          a IS NOT TRUE                  | write = false
          NOT (b OR a IS FALSE)          | in 'a IS FALSE', the negation also holds
          a RLIKE 'x'                    | at 'RLIKE 'x''
          event.a = 1                    | backticks
          properties["a"] == "x"         | not an export's expression
          a = 'open                      | close the quote
          a = 1 AND                      | at the end
          a BETWEEN 1 AND '2025-01-31'   | two numbers or two dates
          a BETWEEN 2 AND 1              | lower end first
          a = DATE '2025-02-30'          | a real day
          a = 1e999999                   | a usable number
          `` = 1                         | give a name
          """)
  void whatMixpanelCannotExpressIsRefusedByItsPart(String sql, String message) {
    assertThatThrownBy(() -> where(sql))
        .isInstanceOf(QueryValidationException.class)
        .hasMessageContaining(message);
  }

  @Test
  void nestingIsLimited() {
    assertThatThrownBy(() -> where("(".repeat(100_000) + "a")).hasMessageContaining("64 deep");
  }

  @Test
  void aMetricCanHaveOr() {
    Query<?> query =
        Query.fromOptions(
            Map.of(
                "resource",
                "insights",
                "events",
                "{\"event\": \"E\", \"filters\": \"a = 1 OR b\"}"));

    assertThat(query)
        .isEqualTo(InsightsQuery.of(Metric.of("E").whereAny(A.between(1, 1), B.isTrue())));
  }

  @Test
  void predicatesAndJsonMixInAList() {
    assertThat(where("[\"a AND NOT b\", {\"op\": \"in_cohort\", \"cohort\": 7}]"))
        .isEqualTo(
            InsightsQuery.of("E").where(A.isTrue(), B.isFalse(), Filter.inCohort(Cohort.saved(7))));
  }

  @net.jqwik.api.Property(tries = 3000, seed = "11")
  void anyTextIsParsedOrRefused(@ForAll long seed) {
    List<String> words =
        List.of(
            "a", "user", ".", "`", "'", "'x%'", "\\", "1", "-", "=", "<", "(", ")", ",", "AND",
            "OR", "NOT", "IN", "IS", "NULL", "LIKE", "BETWEEN", "DATE", "TRUE", "🛒");
    String sql =
        new Random(seed)
            .ints(1 + (seed & 7), 0, words.size())
            .mapToObj(words::get)
            .collect(joining(" "));

    Throwable thrown = catchThrowable(() -> where(sql).toBookmarkJson());

    assertThat(thrown == null || thrown instanceof QueryValidationException)
        .as("%s: %s", sql, thrown)
        .isTrue();
  }

  private static Query<?> where(String sql) {
    return Query.fromOptions(Map.of("resource", "insights", "events", "E", "where", sql));
  }

  private static Arguments means(String sql, Filter... filters) {
    return Arguments.of(sql, filters);
  }
}
