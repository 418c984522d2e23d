package io.github.sparkmixpanel.query.compute.rules;

import static io.github.sparkmixpanel.testing.Exports.json;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.compute.Results;
import io.github.sparkmixpanel.query.compute.UserEvent;
import io.github.sparkmixpanel.query.compute.UserRules;
import io.github.sparkmixpanel.query.compute.UserState;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * One user's events where rules meet, with counts worked out by hand. An event is its name, its
 * time since {@link #START}, and perhaps the value of its property {@code p}.
 */
class RuleEdgesTest {
  private static final Instant START = Instant.parse("2025-03-03T00:00:00Z");

  private final UserState user = new UserState("ann");
  private final Results results = new Results();

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          the grace is two seconds             | steps=A,B | B 10s; A 12s | 1 1
          and no more                          | steps=A,B | B 10s; A 12.001s | 1 0
          each pair has its own grace          | steps=A,B,C | C 10s; B 11.5s; A 13s | 1 1 1
          an exclusion just after a step       | steps=A,B;exclusions=X | A 1s; B 10s; X 12s | 1 0
          an exclusion after the grace         | steps=A,B;exclusions=X | A 1s; B 10s; X 13s | 1 1
          an exclusion just before the entry   | steps=A,B;exclusions=X | X 9s; A 10s; B 20s | 1 0
          an exclusion of a later gap          | steps=A,B,C;exclusions={'event':'X','from_step':1} | A 1s; X 10s; B 20s; C 30s | 1 1 1
          an exclusion does not enter          | steps=A,B;exclusions=A;math=total | A 1s; A 10s; B 20s; A 30s; B 40s | 2 1
          optimized, a step 2 enters too       | steps=A,A,B;reentry_mode=optimized;conversion_window=1;conversion_window_unit=hour | A 0m; A 50m; A 70m; B 80m | 1 1 1
          optimized, a step 3 enters too       | steps=A,B,A,C;reentry_mode=optimized;math=total | A 1m; B 2m; A 3m; B 4m; A 5m; C 6m | 3 2 2 2
          optimized, a last step enters too    | steps=A,B,A;reentry_mode=optimized;group_by=p | A 1m 1; B 2m; A 3m 2 | 1 1 1 1 0 0
          optimized, an entry is passed over   | steps=A,B;reentry_mode=optimized;math=total | A 1m; A 2m; B 3m | 2 1
          any order between anchors            | steps=[{'event':'A','order':'loose'},'B','C',{'event':'D','order':'loose'}];order=any | B 1m; A 2m; C 3m; D 4m; B 5m | 1 1 1 0
          uniques enter once in each segment   | steps=A,B;group_by=p | A 1m 1; B 2m; A 3m 1; B 4m; A 5m 2 | 1 1 1 0
          trends are dated by the entry        | steps=A,B;mode=trends;to_date=2025-03-04 | A 1h; A 25h; B 26h | 1 1 1 1
          sessions enter for each held value   | steps=A,B;holding_constant=p;math=conversion_rate_session;conversion_window=1;conversion_window_unit=session | A 1m 1; A 2m 2; B 3m 2; B 50m 1; A 51m 2 | 3 1
          the grace does not join two sessions | steps=A,B;math=conversion_rate_session;conversion_window=1;conversion_window_unit=session | B 23h59m59s; A 24h | 1 0
          """)
  void funnels(String rule, String options, String events, String expected) {
    assertThat(run("funnel", options, events, "count").map(row -> row.replace(".0", "")))
        .containsExactly(expected.split(" "));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a day of 23 hours          | insights | events=A;report_timezone=America/New_York;from_date=2025-03-09;to_date=2025-03-10 | A 148h59m; A 149h; A 171h59m; A 172h | date count | 2025-03-09 2.0, 2025-03-10 1.0
          hours begin at half past   | insights | events=A;unit=hour;report_timezone=Asia/Kolkata | A 29m; A 30m | date count | 2025-03-02T23:30:00Z 1.0, 2025-03-03T00:30:00Z 1.0
          a week is clipped          | insights | events=A;unit=week;from_date=2025-03-05 | A 1h; A 49h | date count | 2025-03-03 1.0
          but not if it is rolled    | insights | events=A;unit=week;from_date=2025-03-05;rolling=2 | A -1h; A 1h; A 49h | date count | 2025-03-03 1.5
          DAU of a week's last day   | insights | events=A;math=dau;unit=week;to_date=2025-03-16 | A 1h; A 313h | date count | 2025-03-10 1.0
          a frequency in each day    | insights | events=A;where={'op':'frequency','event':'B','value':2} | A 1h; B 2h; B 3h; A 25h; B 26h | date count | 2025-03-03 1.0
          a bucket's edges           | insights | events=A;mode=total;group_by={'property':'p','property_type':'number','bucket_size':10,'bucket_min':0,'bucket_max':20} | A 1m -1; A 2m 10; A 3m 20; A 4m 'x' | p count | $non_numeric_values 1.0, 10 - 20 1.0, < 0 1.0, >= 20 1.0
          a list under all its items | insights | events=A;mode=total;where={'op':'equals','property':'p','value':['X']};group_by=p | A 1m ['x','y','y']; A 2m [] | p count | x 1.0, y 2.0
          brackets are widths        | retention | born_event=A;return_event=B;retention_unit=day;bucket_sizes=2,3 | A 1h; B 49h; B 120h; B 121h | bucket count | 1 1.0
          a month is 30 days         | retention | born_event=A;return_event=B;retention_unit=month | A 1h; B 720h; B 1441h | bucket count | 0 1.0, 2 1.0
          or that of the calendar    | retention | born_event=A;return_event=B;retention_unit=month;alignment=interval_start | A 1h; B 696h | bucket count | 1 1.0
          steps between anchors      | flow | event=A,B;forward=1;reverse=1 | A 1m; C 2m; D 3m; E 4m; B 5m | step event | 1 A, 2 C, 3 E, 4 B, 5 DROPOFF
          an anchor that comes late  | flow | event=A,B;forward=1;conversion_window=1 | A 1m; C 2m; B 25h | step event | 0 A, 1 C, 2 DROPOFF
          totals wait for the steps  | flow | event=A;forward=1;count_type=total | A 1m; A 2m; A 3m; B 4m | step event count | 0 A 2, 1 A 1, 1 B 1
          a session ends a path      | flow | event=A;forward=1;count_type=session;conversion_window=1;conversion_window_unit=session | A 1m; B 40m; A 41m; C 42m | step event count | 0 A 2, 1 DROPOFF 1, 1 C 1
          """)
  void others(
      String rule, String kind, String options, String events, String columns, String expected) {
    assertThat(run(kind, options, events, columns).filter(row -> !row.endsWith(" 0.0")))
        .containsExactly(expected.split(", "));
  }

  @Test
  void anOpenAttemptDoesNotKeepTheEventsOfOtherHeldValues() {
    UserRules rules =
        compile("funnel", "steps=A,B;holding_constant=p").forUser(user, List.of(results));
    rules.accept(event("A 0s 0"));
    WeakReference<UserEvent> early = shown(rules, event("B 1m 1"));
    for (int i = 2; i < 100; i++) {
      rules.accept(event("B " + i + "m " + i));
    }

    System.gc();

    assertThat(early.get()).isNull();
    rules.finish();
  }

  private static WeakReference<UserEvent> shown(UserRules rules, UserEvent event) {
    rules.accept(event);
    return new WeakReference<>(event);
  }

  /** Returns some columns of each row, with the segments in the order of their names. */
  private Stream<String> run(String kind, String options, String events, String columns) {
    CompiledReport report = compile(kind, options);
    List<UserEvent> history = Lists.map(List.of(events.split("; ")), RuleEdgesTest::event);
    history.forEach(event -> report.required().observe(user, event));
    UserRules rules = report.forUser(user, List.of(results));
    history.forEach(rules::accept);
    rules.finish();
    List<String> names = Lists.map(report.columns(), ResultColumn::name);
    return results.takeCells().entrySet().stream()
        .sorted(Comparator.comparing(segment -> segment.getKey().toString()))
        .flatMap(segment -> report.rows(0, segment.getKey(), segment.getValue()))
        .map(
            row ->
                Stream.of(columns.split(" "))
                    .map(column -> String.valueOf(row.get(names.indexOf(column))))
                    .collect(joining(" ")));
  }

  private static CompiledReport compile(String kind, String pairs) {
    Map<String, String> options =
        new HashMap<>(Map.of("resource", kind, "from_date", "2025-03-03", "to_date", "2025-03-09"));
    Stream.of(json(pairs).split(";"))
        .map(pair -> pair.split("=", 2))
        .forEach(pair -> options.put(pair[0], pair[1]));
    return CompiledReport.Definition.of(
            Query.fromOptions(options), Instant.parse("2026-01-01T00:00:00Z"))
        .compile();
  }

  private static UserEvent event(String text) {
    String[] words = text.split(" ", 3);
    return UserEvent.atMicros(
        words[0],
        1000 * START.plus(Duration.parse("PT" + words[1])).toEpochMilli(),
        Json.parse(json(words.length == 2 ? "{}" : "{'p':" + words[2] + "}")));
  }
}
