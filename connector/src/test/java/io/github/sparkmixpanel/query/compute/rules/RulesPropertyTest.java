package io.github.sparkmixpanel.query.compute.rules;

import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static io.github.sparkmixpanel.query.compute.rules.NaiveRules.DAY;
import static io.github.sparkmixpanel.query.compute.rules.NaiveRules.HOUR;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingDouble;
import static java.util.stream.Collectors.toMap;

import io.github.sparkmixpanel.query.compute.rules.NaiveRules.FunnelSpec;
import io.github.sparkmixpanel.query.compute.rules.NaiveRules.Seen;
import io.github.sparkmixpanel.testing.Exports;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random reports over random histories, each against {@link NaiveRules}. */
class RulesPropertyTest extends OnRandomHistories {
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

  private static Stream<Seen> among(List<Seen> history, long start, long end) {
    return history.stream().filter(seen -> seen.time() >= start && seen.time() < end);
  }

  private static Map<String, Double> eachOf(
      Map<String, List<Double>> lists, Function<List<Double>, Double> summary) {
    return lists.keySet().stream().collect(toMap(key -> key, key -> summary.apply(lists.get(key))));
  }
}
