package io.github.sparkmixpanel.query.compute.rules;

import static io.github.sparkmixpanel.query.compute.rules.NaiveRules.DAY;
import static io.github.sparkmixpanel.query.compute.rules.NaiveRules.HOUR;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.compute.rules.NaiveRules.Seen;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the histories of a few users from each seed, and runs reports over them. */
abstract class OnRandomHistories {
  private static final int SEEDS = 400;
  private static final LocalDate FROM = LocalDate.of(2025, 3, 3);
  private static final int DAYS = 4;
  static final long START = FROM.toEpochDay() * DAY;
  static final long END = START + DAYS * DAY;

  Random random;
  List<List<Seen>> users;

  void assertCounts(
      Map<String, String> options, String measured, Map<String, Double> expected, String... keys) {
    assertThat(rounded(countsOf(options, measured, keys)))
        .as("%s of %s", measured, options)
        .isEqualTo(rounded(expected));
  }

  static CompiledReport compile(Map<String, String> options) {
    return CompiledReport.Definition.of(
            Query.fromOptions(options), Instant.parse("2026-01-01T00:00:00Z"))
        .compile();
  }

  /** Gives the rules only the events that they ask for, as Spark does. */
  Map<String, Double> countsOf(Map<String, String> options, String measured, String... keys) {
    CompiledReport report = compile(options);
    Results results = new Results();
    for (List<Seen> history : users) {
      UserState user = new UserState("someone");
      List<UserEvent> events =
          history.stream()
              .filter(
                  seen ->
                      report.required().windows().stream()
                          .anyMatch(
                              window ->
                                  seen.time() >= window.start()
                                      && seen.time() < window.end()
                                      && (window.names().isEmpty()
                                          || window.names().contains(seen.name()))))
              .map(
                  seen ->
                      UserEvent.atMicros(
                          seen.name(), 1000 * seen.time(), Json.object().put("size", seen.size())))
              .toList();
      events.forEach(event -> report.required().observe(user, event));
      UserRules rules = report.forUser(user, List.of(results));
      events.forEach(rules::accept);
      rules.finish();
    }
    List<String> columns = Lists.map(report.columns(), ResultColumn::name);
    Map<String, Double> actual = new HashMap<>();
    results
        .takeCells()
        .forEach(
            (segment, cells) ->
                report
                    .rows(0, segment, cells)
                    .forEach(
                        row -> {
                          if (row.get(columns.indexOf(measured)) instanceof Number number) {
                            actual.merge(
                                Stream.of(keys)
                                    .map(key -> "" + row.get(columns.indexOf(key)))
                                    .collect(joining(" ")),
                                number.doubleValue(),
                                Double::sum);
                          }
                        }));
    return actual;
  }

  private static Map<String, Long> rounded(Map<String, Double> counts) {
    Map<String, Long> millionths = new TreeMap<>();
    counts.forEach((key, count) -> millionths.put(key, Math.round(count * 1e6)));
    millionths.values().removeIf(count -> count == 0);
    return millionths;
  }

  /**
   * Events fall on whole hours, so that many are at the very end of a window, a session or a day.
   */
  void forEachSeed(Runnable check) {
    for (int seed = 0; seed < SEEDS; seed++) {
      random = new Random(seed * 7919L);
      users =
          IntStream.range(0, 6)
              .mapToObj(
                  user ->
                      random
                          .ints(random.nextInt(120), -4 * 24, 9 * 24)
                          .distinct()
                          .sorted()
                          .boxed()
                          .toList()
                          .stream()
                          .map(
                              hour ->
                                  new Seen(
                                      "u" + user,
                                      oneOf("A", "A", "B", "B", "C", "C", "X"),
                                      START + hour * HOUR,
                                      1 + random.nextInt(3)))
                          .toList())
              .toList();
      try {
        check.run();
      } catch (AssertionError wrong) {
        throw new AssertionError("With seed " + seed + ": " + wrong.getMessage(), wrong);
      }
    }
  }

  static void forEachDay(BiConsumer<LocalDate, Long> action) {
    IntStream.range(0, DAYS).forEach(day -> action.accept(FROM.plusDays(day), START + day * DAY));
  }

  @SafeVarargs
  final <T> T oneOf(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  static Map<String, String> options(String resource, String... pairs) {
    Map<String, String> options =
        new TreeMap<>(
            Map.of(
                "resource",
                resource,
                "from_date",
                "" + FROM,
                "to_date",
                "" + FROM.plusDays(DAYS - 1)));
    for (int i = 0; i < pairs.length; i += 2) {
      options.put(pairs[i], pairs[i + 1]);
    }
    options.values().removeIf(Objects::isNull);
    return options;
  }
}
