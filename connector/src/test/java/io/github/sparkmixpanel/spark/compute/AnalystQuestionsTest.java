package io.github.sparkmixpanel.spark.compute;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.query.FlowQuery;
import io.github.sparkmixpanel.query.FlowStep;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.FunnelStep;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.Metric;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.RetentionEvent;
import io.github.sparkmixpanel.query.RetentionQuery;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Replies;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** First times, attribution, held values, sessions and unfinished periods. */
class AnalystQuestionsTest extends OnBothEngines {
  private static final String FIRST_VIEW = "{'event':'View','first_time':true}".replace('\'', '"');

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  @Test
  void aUniqueUserEntersOnceForEachHeldSegment() {
    events(
        "A | 03 10:00:00 | ann | {'item':'shirt'}", "B | 03 11:00:00 | ann | {'item':'shirt'}",
        "A | 04 10:00:00 | ann | {'item':'jeans'}", "B | 04 11:00:00 | ann | {'item':'jeans'}");

    assertThat(rows("funnel", "steps=A,B;holding_constant=item;group_by=item", "item", "count"))
        .containsExactly("jeans 1.0", "jeans 1.0", "shirt 1.0", "shirt 1.0");
  }

  @Test
  void ofTwoHeldValuesInOneSegmentTheFirstEntryCounts() {
    events(
        "A | 03 10:00:00 | ann | {'item':'shirt','city':'Oslo'}",
        "A | 04 10:00:00 | ann | {'item':'jeans','city':'Oslo'}",
        "B | 04 11:00:00 | ann | {'item':'jeans'}");

    assertThat(rows("funnel", "steps=A,B;holding_constant=item;group_by=city", "count"))
        .containsExactly("1.0", "0.0");
  }

  @Test
  void optimizedReentryFindsTheSecondHeldValuesConversion() {
    events(
        "A | 03 10:00:00 | ann | {'item':'shirt'}",
        "A | 04 10:00:00 | ann | {'item':'jeans'}",
        "B | 04 11:00:00 | ann | {'item':'jeans'}");

    assertThat(rows("funnel", "steps=A,B;holding_constant=item;reentry_mode=optimized", "count"))
        .containsExactly("1.0", "1.0");
  }

  @Test
  void anIdentityEventIsNoReturn() {
    events(
        "Sign Up | 03 10:00:00 | ann", "$identify | 04 11:00:00 | ann", "View | 05 11:00:00 | ann");

    assertThat(
            rows(
                "retention",
                "born_event=Sign Up;return_event=$any_event;retention_unit=day;detail=users",
                "bucket"))
        .containsExactly("2");
  }

  @Test
  void bucketsMayBeOfOneWidth() {
    events("Sign Up | 03 10:00:00 | ann", "View | 07 11:00:00 | ann");

    assertThat(
            rows(
                "retention",
                "born_event=Sign Up;return_event=View;retention_unit=day;bucket_sizes=3, 3, 3",
                "count"))
        .containsExactly("0.0", "1.0", "0.0");
  }

  @ParameterizedTest
  @CsvSource({"first, ad", "last, mail", "step_1, undefined", "step_2, ad", "step_4, undefined"})
  void attributionPicksTheStep(String attribution, String segment) {
    events(
        "A | 03 10:00:00 | ann",
        "B | 03 11:00:00 | ann | {'via':'ad'}",
        "C | 03 12:00:00 | ann | {'via':'mail'}");

    assertThat(rows("funnel", "steps=A,B,C,D;group_by=via;attribution=" + attribution, "via"))
        .containsOnly(segment);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "insights  | mode=total;events=%s                                  | count       | 1.0",
        "funnel    | detail=users;steps=[%s, \"Buy\"]                      | distinct_id | bob",
        "retention | detail=users;return_event=Buy;born_event=%s           | distinct_id | bob",
        "flow      | mode=paths;forward=1;event=%s                         | count       | 1"
      })
  void aFirstTimeLooksAtTheWholeHistory(
      String resource, String options, String column, String value) {
    events(
        "View | 01 10:00:00 | ann",
        "View | 04 10:00:00 | ann",
        "Buy | 04 11:00:00 | ann",
        "View | 04 10:00:00 | bob",
        "Buy | 04 11:00:00 | bob",
        "View | 05 10:00:00 | bob");

    assertThat(rows(resource, options.formatted(FIRST_VIEW), column)).containsOnly(value);
  }

  @Test
  void aFirstTimeComesAfterItsFiltersAndKeepsTies() {
    events(
        "View | 01 10:00:00 | ann",
        "View | 04 10:00:00 | ann | {'n':1}",
        "View | 04 10:00:00 | ann | {'n':2}",
        "View | 05 10:00:00 | ann | {'n':3}");

    assertThat(
            rows(
                "insights",
                "mode=total;events={\"event\":\"View\",\"first_time\":true,\"filters\":\"n > 0\"}",
                "count"))
        .containsExactly("2.0");
  }

  @Test
  void aFirstTimeIsNotDownloaded() {
    assertThatThrownBy(
            () ->
                mixpanel
                    .read()
                    .option("engine", "spark")
                    .option("events", FIRST_VIEW)
                    .load("insights"))
        .hasMessageContainingAll("first_time", "source or files");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "insights  | events=%s                                           | first_time",
        "funnel    | steps=A,B;attribution=last                          | attribution",
        "retention | born_event=A;return_event=B;bucket_sizes=3,3        | bucket_sizes"
      })
  void whatOnlySparkComputesCannotGoToMixpanel(String resource, String options, String name) {
    Map<String, String> given = new HashMap<>(Map.of("resource", resource));
    Stream.of(options.formatted(FIRST_VIEW).split(";"))
        .map(pair -> pair.split("="))
        .forEach(pair -> given.put(pair[0], pair[1]));
    assertThatThrownBy(() -> mixpanel.read().options(given).load()).hasMessageContaining(name);

    given.put("source", "events");
    assertThatThrownBy(() -> Query.fromOptions(given).toBookmarkJson()).hasMessageContaining(name);
  }

  @Test
  void aSessionHasItsEndsAndItsCount() {
    events(
        "Open | 03 23:00:00 | ann",
        "$identify | 03 23:10:00 | ann",
        "Buy | 03 23:30:00 | ann",
        "View | 04 00:00:00 | ann",
        "View | 04 00:30:01 | ann");

    assertThat(
            rows(
                "sessions",
                "session_timeout=30m",
                "session_start",
                "session_end",
                "duration_seconds",
                "event_count",
                "first_event",
                "last_event"))
        .containsExactly(
            "2025-03-03T23:00:00Z 2025-03-03T23:30:00Z 1800 2 Open Buy",
            "2025-03-04T00:00:00Z 2025-03-04T00:00:00Z 0 1 View View",
            "2025-03-04T00:30:01Z 2025-03-04T00:30:01Z 0 1 View View");
  }

  @Test
  void todayIsNotComplete() {
    events("Buy | 03 10:00:00 | ann");

    assertThat(
            inSpark(
                "insights",
                "events=Buy;from_date=yesterday;to_date=;metadata_columns=is_complete",
                "is_complete"))
        .containsExactly("true", "false");
  }

  @Test
  void aBucketEndsWhenItHasForTheCohortsLastUser() {
    table(
        "events",
        "SELECT 'A' AS event_name, timestamp(current_date() - 3) AS event_time, 'ann' AS distinct_id");
    String retention =
        "born_event=A;return_event=A;retention_unit=day;from_date=3 days ago;to_date=;metadata_columns=is_complete;";

    assertThat(inSpark("retention", retention, "is_complete"))
        .containsExactly("true", "true", "false", "false");
    assertThat(inSpark("retention", retention + "alignment=interval_start", "is_complete"))
        .containsExactly("true", "true", "true", "false");
  }

  @Test
  void mixpanelsReportHasTheHiddenColumnToo() {
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    mixpanel.answer(
        Replies.reply(
            "{'headers':['$metric'],'series':{'Buy':{'%sT00:00:00Z':1,'%sT00:00:00Z':4}}}"
                .formatted(today.minusDays(1), today)));
    Dataset<Row> buys = mixpanel.read().option("events", "Buy").load("insights");

    assertThat(buys.columns()).doesNotContain("is_complete");
    assertThat(buys.count()).isEqualTo(2);
    assertThat(Sparks.<Boolean>column(buys.select("is_complete"), "is_complete"))
        .containsExactly(true, false);
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aFirstTimeReadsTheHistoryOfFiles() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("export.json"),
            Stream.of(
                    "1740823200,'distinct_id':'ann'",
                    "1741082400,'distinct_id':'ann'",
                    "1741082400,'distinct_id':'bob'")
                .map(rest -> "{'event':'View','properties':{'time':" + rest + "}}\n")
                .collect(joining())
                .replace('\'', '"'));

    assertThat(
            inSpark(
                "insights",
                "source=;engine=spark;mode=total;events=" + FIRST_VIEW + ";files=" + file,
                "count"))
        .containsExactly("1.0");
  }

  @Test
  void theBuildersAskForAFirstTime() {
    assertThat(
            List.<Query<?>>of(
                InsightsQuery.of(Metric.of("A").firstTime()),
                FunnelQuery.of(FunnelStep.of("A").firstTime(), FunnelStep.of("B")),
                RetentionQuery.of(RetentionEvent.of("A").firstTime(), RetentionEvent.of("B")),
                FlowQuery.of(FlowStep.of("A").firstTime())))
        .allSatisfy(
            query ->
                assertThat(query.source("events").toOptions().values())
                    .anyMatch(text -> text.contains("\"first_time\":true")));
  }
}
