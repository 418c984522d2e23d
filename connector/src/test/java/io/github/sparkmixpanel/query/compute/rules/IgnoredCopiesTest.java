package io.github.sparkmixpanel.query.compute.rules;

import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static io.github.sparkmixpanel.query.compute.rules.NaiveRules.HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.query.compute.rules.NaiveRules.Seen;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.testing.Exports;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Insert ids go unread only where a copy of an event cannot change the report. */
class IgnoredCopiesTest extends OnRandomHistories {
  private static final Map<String, String> KEYS =
      Map.of("funnel", "step", "retention", "bucket", "insights", "date");

  @Test
  void aReportThatIgnoresCopiesCountsTheSameWithThemInAnyOrder() {
    forEachSeed(
        () -> {
          Map<String, String> options = aReportOfUniques();
          String key = KEYS.get(options.get("resource"));
          users = Lists.map(users, IgnoredCopiesTest::withManyTies);
          Map<String, Double> once = countsOf(options, "count", key);

          users = Lists.map(users, this::twiceWithTiesShuffled);

          assertThat(compile(options).ignoresCopies()).isTrue();
          assertCounts(options, "count", once, key);
        });
  }

  @Test
  void aReportThatACopyCouldChangeReadsInsertIds() {
    assertThat(
            Stream.of(
                options("funnel", "steps", "A,A"),
                options("funnel", "steps", "A,B", "math", "total"),
                options("insights", "events", "A"),
                options("insights", "events", "A", "math", "dau", "where", "size > 1")))
        .noneMatch(options -> compile(options).ignoresCopies());
  }

  private Map<String, String> aReportOfUniques() {
    return oneOf(
        options(
            "funnel",
            "steps",
            oneOf(
                "A,B,C",
                "C,A",
                Exports.json("['A',{'event':'B','order':'any'},{'event':'C','order':'any'},'X']")),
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
        options("insights", "events", "A", "math", oneOf("unique", "wau", "cumulative_unique")));
  }

  private static List<Seen> withManyTies(List<Seen> history) {
    return history.stream()
        .map(seen -> new Seen(seen.user(), seen.name(), seen.time() / (4 * HOUR) * (4 * HOUR), 1))
        .distinct()
        .toList();
  }

  private List<Seen> twiceWithTiesShuffled(List<Seen> history) {
    List<Seen> twice = new ArrayList<>(Lists.plus(history, history));
    Collections.shuffle(twice, random);
    twice.sort(Comparator.comparingLong(Seen::time));
    return twice;
  }
}
