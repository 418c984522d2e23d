package io.github.sparkmixpanel.query.compute.rules;

import static io.github.sparkmixpanel.query.compute.rules.NaiveRules.DAY;
import static io.github.sparkmixpanel.query.compute.rules.NaiveRules.HOUR;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.summingDouble;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.query.compute.rules.NaiveRules.FunnelSpec;
import io.github.sparkmixpanel.query.compute.rules.NaiveRules.Seen;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.Exports;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random reports over random histories, each against {@link NaiveRules}. */
class RulesPropertyTest {
  private static final int SEEDS = 400;
  private static final LocalDate FROM = LocalDate.of(2025, 3, 3);
  private static final int DAYS = 4;
  private static final long START = FROM.toEpochDay() * DAY;
  private static final long END = START + DAYS * DAY;

  private Random random;
  private List<List<Seen>> users;

  @Test
  void funnels() {
    forEachSeed(
        () -> {
          FunnelSpec funnel =
              new FunnelSpec(
                  random
                      .ints(2 + random.nextInt(3), 0, 3)
                      .mapToObj("ABC"::charAt)
                      .map(String::valueOf)
                      .toList(),
                  oneOf(1, 5, 24, 72) * HOUR,
                  random.nextBoolean(),
                  random.nextBoolean(),
                  random.nextInt(4) == 0);
          boolean totals = random.nextBoolean();
          Map<String, String> options =
              options(
                  "funnel",
                  "steps",
                  String.join(",", funnel.steps()),
                  "conversion_window",
                  "" + funnel.window() / HOUR,
                  "conversion_window_unit",
                  "hour",
                  "mode",
                  "trends",
                  "order",
                  funnel.anyOrder() ? "any" : "loose",
                  "math",
                  totals ? "conversion_rate_total" : "conversion_rate_unique",
                  "exclusions",
                  funnel.excludes() ? "X" : null,
                  "holding_constant",
                  funnel.holdsSize() ? "size" : null);
          Map<String, List<Double>> seconds = new HashMap<>();
          forEachDay(
              (day, start) ->
                  users.stream()
                      .flatMap(
                          history ->
                              (totals
                                      ? NaiveRules.attempts(history, funnel, start, start + DAY)
                                      : NaiveRules.firstAttempt(
                                          history, funnel, start, start + DAY))
                                  .stream())
                      .forEach(
                          steps ->
                              IntStream.range(0, steps.size())
                                  .forEach(
                                      step ->
                                          seconds
                                              .computeIfAbsent(
                                                  day + " " + (step + 1), any -> new ArrayList<>())
                                              .add(
                                                  (steps.get(step).time() - steps.get(0).time())
                                                      / 1000.0))));

          assertCounts(
              options, "count", eachOf(seconds, all -> (double) all.size()), "date", "step");
          assertCounts(
              options,
              "avg_time_from_start",
              eachOf(
                  seconds, all -> all.stream().mapToDouble(each -> each).average().orElseThrow()),
              "date",
              "step");
        });
  }

  @Test
  void retention() {
    forEachSeed(
        () -> {
          String mode = oneOf("none", "carry_back", "carry_forward", "consecutive_forward");
          String returned = oneOf("A", "B");
          boolean byCalendar = random.nextBoolean();
          Map<String, Double> expected = new HashMap<>();
          forEachDay(
              (day, start) ->
                  users.forEach(
                      history ->
                          among(history, start, start + DAY)
                              .filter(seen -> seen.name().equals("A"))
                              .findFirst()
                              .ifPresent(
                                  birth -> {
                                    Set<Long> returns =
                                        new HashSet<>(
                                            NaiveRules.returns(
                                                history, birth, returned, byCalendar));
                                    if (mode.equals("consecutive_forward")
                                        && returned.equals("A")) {
                                      returns.add(0L);
                                    }
                                    LongStream.rangeClosed(0, 60)
                                        .filter(
                                            bucket -> NaiveRules.isRetained(returns, bucket, mode))
                                        .forEach(
                                            bucket ->
                                                expected.merge(
                                                    birth.size() + " " + day + " " + bucket,
                                                    1.0,
                                                    Double::sum));
                                  })));

          assertCounts(
              options(
                  "retention",
                  "born_event",
                  "A",
                  "return_event",
                  returned,
                  "retention_unit",
                  "day",
                  "unbounded_mode",
                  mode,
                  "alignment",
                  byCalendar ? "interval_start" : "birth",
                  "group_by",
                  "size"),
              "count",
              expected,
              "size",
              "cohort_date",
              "bucket");
        });
  }

  @Test
  void insights() {
    forEachSeed(
        () -> {
          String math =
              oneOf(
                  "total",
                  "unique",
                  "dau",
                  "wau",
                  "cumulative_unique",
                  "sessions",
                  "median",
                  "max");
          int rolling = List.of("total", "unique", "sessions").contains(math) ? oneOf(1, 3) : 1;
          Map<String, Double> expected = new HashMap<>();
          forEachDay(
              (day, start) ->
                  expected.put(
                      "" + day,
                      IntStream.range(0, rolling)
                          .mapToDouble(back -> measure(math, start - back * DAY))
                          .average()
                          .orElseThrow()));

          assertCounts(
              options(
                  "insights",
                  "events",
                  "A",
                  "math",
                  math,
                  "where",
                  "size > 1",
                  "session_timeout",
                  "2h",
                  "rolling",
                  rolling == 1 ? null : "3",
                  "math_property",
                  math.startsWith("m") ? "size" : null,
                  "per_user",
                  math.equals("max") ? "total" : null),
              "count",
              expected,
              "date");
        });
  }

  @Test
  void inlineCohorts() {
    forEachSeed(
        () -> {
          int least = oneOf(1, 2, 4);
          double expected =
              users.stream()
                  .filter(
                      history ->
                          among(history, END, END + 2 * DAY)
                                  .filter(seen -> seen.name().equals("B"))
                                  .count()
                              >= least)
                  .flatMap(history -> among(history, START, END))
                  .filter(seen -> seen.name().equals("A"))
                  .count();
          String cohort =
              "{'op':'in_cohort','cohort':{'all_of':[{'did_event':'B','at_least':%s,'from_date':'2025-03-07','to_date':'2025-03-08'}]}}"
                  .formatted(least);

          assertCounts(
              options("insights", "events", "A", "mode", "total", "where", Exports.json(cohort)),
              "count",
              Map.of("", expected));
        });
  }

  @Test
  void flows() {
    forEachSeed(
        () -> {
          int reverse = random.nextInt(4);
          int forward = 1 + random.nextInt(4);
          String hidden = oneOf("B", "Nothing");
          Map<String, Double> expected =
              users.stream()
                  .flatMap(
                      history ->
                          NaiveRules.flow(
                              among(history, START, END).toList(), reverse, forward, hidden)
                              .stream())
                  .collect(groupingBy(node -> node, summingDouble(node -> 1)));

          assertCounts(
              options(
                  "flow",
                  "event",
                  "A",
                  "reverse",
                  "" + reverse,
                  "forward",
                  "" + forward,
                  "hidden_events",
                  hidden),
              "count",
              expected,
              "step",
              "event");
        });
  }

  @Test
  void aReportThatLeavesInsertIdsUnreadCountsTheSameWithCopiesInAnyOrder() {
    forEachSeed(
        () -> {
          Map<String, String> options =
              oneOf(
                  options(
                      "funnel",
                      "steps",
                      oneOf(
                          "A,B,C",
                          "C,A",
                          Exports.json(
                              "['A',{'event':'B','order':'any'},{'event':'C','order':'any'},'X']")),
                      "order",
                      oneOf("loose", "any"),
                      "conversion_window",
                      "" + oneOf(1, 6),
                      "conversion_window_unit",
                      "hour"),
                  options(
                      "retention",
                      "born_event",
                      "A",
                      "return_event",
                      oneOf("A", "B"),
                      "retention_unit",
                      "day",
                      "unbounded_mode",
                      oneOf("none", "carry_back", "consecutive_forward")),
                  options(
                      "insights",
                      "events",
                      "A",
                      "math",
                      oneOf("unique", "wau", "cumulative_unique")));
          String key =
              Map.of("funnel", "step", "retention", "bucket", "insights", "date")
                  .get(options.get("resource"));
          users =
              Lists.map(
                  users,
                  history ->
                      Lists.map(
                              history,
                              seen ->
                                  new Seen(
                                      seen.user(),
                                      seen.name(),
                                      seen.time() / (4 * HOUR) * (4 * HOUR),
                                      1))
                          .stream()
                          .distinct()
                          .toList());
          Map<String, Double> once = countsOf(options, "count", key);

          users =
              Lists.map(
                  users,
                  history -> {
                    List<Seen> twice = new ArrayList<>(Lists.plus(history, history));
                    Collections.shuffle(twice, random);
                    twice.sort(Comparator.comparingLong(Seen::time));
                    return twice;
                  });

          assertThat(compile(options).ignoresCopies()).isTrue();
          assertCounts(options, "count", once, key);
        });
    assertThat(
            Stream.of(
                options("funnel", "steps", "A,A"),
                options("funnel", "steps", "A,B", "math", "total"),
                options("insights", "events", "A"),
                options("insights", "events", "A", "math", "dau", "where", "size > 1")))
        .noneMatch(options -> compile(options).ignoresCopies());
  }

  private double measure(String math, long start) {
    Predicate<Seen> counts = seen -> seen.name().equals("A") && seen.size() > 1;
    long since =
        math.equals("wau") ? start - 6 * DAY : math.equals("cumulative_unique") ? START : start;
    List<Seen> events =
        users.stream()
            .flatMap(history -> among(history, since, start + DAY))
            .filter(counts)
            .toList();
    int[] sizes = events.stream().mapToInt(Seen::size).sorted().toArray();
    return switch (math) {
      case "total" -> events.size();
      case "median" ->
          events.isEmpty() ? 0 : (sizes[sizes.length / 2] + sizes[(sizes.length - 1) / 2]) / 2.0;
      case "max" ->
          events.stream()
              .collect(groupingBy(Seen::user, summingDouble(Seen::size)))
              .values()
              .stream()
              .reduce(0.0, Math::max);
      case "sessions" ->
          users.stream()
              .flatMap(history -> NaiveRules.sessions(history, 2 * HOUR).stream())
              .filter(session -> among(session, start, start + DAY).anyMatch(counts))
              .count();
      default -> events.stream().map(Seen::user).distinct().count();
    };
  }

  private void assertCounts(
      Map<String, String> options, String measured, Map<String, Double> expected, String... keys) {
    assertThat(rounded(countsOf(options, measured, keys)))
        .as("%s of %s", measured, options)
        .isEqualTo(rounded(expected));
  }

  private static CompiledReport compile(Map<String, String> options) {
    return CompiledReport.Definition.of(
            Query.fromOptions(options), Instant.parse("2026-01-01T00:00:00Z"))
        .compile();
  }

  /** Gives the rules only the events that they ask for, as Spark does. */
  private Map<String, Double> countsOf(
      Map<String, String> options, String measured, String... keys) {
    CompiledReport report = compile(options);
    Results results = new Results();
    for (List<Seen> history : users) {
      UserState user = new UserState("someone");
      List<UserEvent> events =
          history.stream()
              .filter(
                  seen ->
                      report.needs().windows().stream()
                          .anyMatch(
                              window ->
                                  seen.time() >= window.start()
                                      && seen.time() < window.end()
                                      && (window.names().isEmpty()
                                          || window.names().contains(seen.name()))))
              .map(
                  seen ->
                      new UserEvent(
                          seen.name(), seen.time(), Json.object().put("size", seen.size())))
              .toList();
      events.forEach(event -> report.needs().observe(user, event));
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
  private void forEachSeed(Runnable check) {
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

  private static void forEachDay(BiConsumer<LocalDate, Long> action) {
    IntStream.range(0, DAYS).forEach(day -> action.accept(FROM.plusDays(day), START + day * DAY));
  }

  private static Stream<Seen> among(List<Seen> history, long start, long end) {
    return history.stream().filter(seen -> seen.time() >= start && seen.time() < end);
  }

  @SafeVarargs
  private <T> T oneOf(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static Map<String, String> options(String resource, String... pairs) {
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

  private static Map<String, Double> eachOf(
      Map<String, List<Double>> lists, Function<List<Double>, Double> summary) {
    return lists.keySet().stream().collect(toMap(key -> key, key -> summary.apply(lists.get(key))));
  }
}
