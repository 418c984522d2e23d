package io.github.sparkmixpanel.spark.read.report;

import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The several ways in which Mixpanel writes one report. */
class ReplyShapesTest {
  private static final String COHORT = "{'first':6,'counts':[4]}";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();

  @Test
  void retentionWithTheDateAboveTheSegment() throws IOException {
    answerWith("retention-date-then-segment.json");

    assertThat(rows(retention("plan")))
        .containsExactly(
            "free,2026-01-05,0,4.0,0.6667,6",
            "free,2026-01-05,1,1.0,0.1667,6",
            "pro,2026-01-05,0,4.0,1.0,4",
            "pro,2026-01-05,1,3.0,0.75,4");
    assertThat(rows(saved("saved_report").selectExpr("segments[0]", "date", "bucket", "count")))
        .containsExactly(
            "free,2026-01-05,0,4.0",
            "free,2026-01-05,1,1.0",
            "pro,2026-01-05,0,4.0",
            "pro,2026-01-05,1,3.0");
  }

  /** The cohort is of 5 January; # stands for its numbers. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      a   | 2025-12-01    | {'2026-01-05':{'$overall':#,'2025-12-01':#}}
      a   | 2025-12-01    | {'$overall':{'2026-01-05':#},'2025-12-01':{'2026-01-05':#}}
      a   | 2025-12-01    | {'$average':{'2025-12-01':#},'2026-01-05':{'2025-12-01':#}}
      a   | 2025-12-01    | {'2025-12-01':{'$average':#,'2026-01-05':#}}
      a   | 2025-12-01    | {'2025-12-01':{'2026-01-05T00:00:00-08:00':#}}
      a   | count         | {'2026-01-05':{'count':#},'2026-01-12':{}}
      a,b | US/pro        | {'2026-01-05':{'$overall':#,'US':{'$overall':#,'pro':#}}}
      a,b | US/pro        | {'$overall':{'2026-01-05':#},'US':{'pro':{'2026-01-05':#}}}
      a,b | US/2025-12-01 | {'2026-01-05':{'US':{'$overall':#,'2025-12-01':#}}}
      a,b | 2025-12-01/US | {'$overall':{},'2025-12-01':{'US':{'2026-01-05':#}}}
      """)
  void aSegmentIsNeverTakenForTheCohortDate(String breakdowns, String segments, String series) {
    mixpanel.answer(
        reply(
            "{'headers':['$retention','%s'],'series':{'R':%s}}"
                .formatted(breakdowns.replace(",", "','"), series.replace("#", COHORT))));

    assertThat(rows(retention(breakdowns)))
        .containsExactly(segments.replace('/', ',') + ",2026-01-05,0,4.0,null,6");
    assertThat(rows(saved("saved_report").selectExpr("array_join(segments, '/')", "date")))
        .containsExactly(segments + ",2026-01-05");
  }

  @Test
  void datesThatCannotBeToldFromSegmentsAreRefused() {
    mixpanel.answer(reply("{'series':{'R':{'2026-01-05':{'2025-12-01':" + COHORT + "}}}}"));

    assertThat(Sparks.failureOf(retention("a")::count))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("segments look like dates");
  }

  @Test
  void aFunnelTrendWithTheDateAboveTheSegment() {
    mixpanel.answer(
        reply(
            "{'series':{'F':{'2026-01-05':{'$overall':{},'2025-12-01':{'count':{'1. A':{'all':3}}}}}}}"));
    Dataset<Row> trend =
        load("funnel", Map.of("steps", "A,B", "mode", "trends", "group_by", "joined"));

    assertThat(rows(trend.select("date", "joined", "count")))
        .containsExactly("2026-01-05,2025-12-01,3.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sankey", "paths", "tree"})
  void aFlowWithoutItsListIsEmpty(String mode) throws IOException {
    answerWith("flow-tree-no-trees.json");
    assertThat(rows(flow(mode, "plan"))).isEmpty();
    assertThat(rows(saved("saved_flow"))).isEmpty();

    mixpanel.answer(reply("{'steps':[{}],'flows':[],'trees':[{},{'root':{'step':null}}]}"));
    assertThat(rows(flow(mode, "plan"))).isEmpty();

    mixpanel.answer(reply("{'computed_at':'','data':{'2026-01-05':{}}}"));
    assertThat(Sparks.failureOf(flow(mode, "plan")::count)).isInstanceOf(DataException.class);
  }

  @Test
  void pathsNameTheirSegments() throws IOException {
    answerWith("flow-paths-with-segments.json");

    assertThat(flow("paths", "plan").columns()).endsWith("count", "plan");
    assertThat(rows(flow("paths", "plan")))
        .containsExactly("0,0,Join,ANCHOR,6,free", "1,0,Join,ANCHOR,4,pro");
    assertThat(flow("paths", "type").columns()).endsWith("count", "type_2");
  }

  @Test
  void treesNameTheirSegmentsByLabelOrElseByPosition() {
    String root = "'root':{'step':null,'children':[{'step':{'event':'A'}}]}";
    mixpanel.answer(
        reply(
            """
            {'trees':[{#,'segments':[{'label':'plan','value':'$overall'}]},
                      {#,'segments':[{'label':'seats','value':2},{'label':'plan','value':'pro'}]},
                      {#,'segments':[{'label':'Plan','value':'free'},{'label':'Seats','value':null}]}]}"""
                .replace("#", root)));

    assertThat(rows(flow("tree", "plan,seats").select("tree_index", "path", "plan", "seats")))
        .containsExactly("0,A,pro,2", "1,A,free,null");
  }

  @Test
  void aSankeyNodeIsSplitIntoSegmentsThatAddUpToIt() {
    mixpanel.answer(
        reply(
            """
            {'steps':[{'nodes':[
              {'event':'A','totalCount':'10','breakdowns':[
                {'segments':[{'label':'plan','value':'free'}],'totalCount':'6'},
                {'segments':[{'label':'plan','value':'pro'}],'totalCount':'3'}]},
              {'event':'B','totalCount':'2','segments':[{'label':'plan','value':'pro'}]}]}]}"""));
    Dataset<Row> saved = load("saved_flow", Map.of("bookmark_id", "1", "include_segments", "true"));

    assertThat(rows(flow("sankey", "plan").select("event", "count", "plan")))
        .containsExactly("A,6,free", "A,3,pro", "A,1,null", "B,2,pro");
    assertThat(saved.columns()).endsWith("conversion_rate_change", "breakdowns", "segments");
    assertThat(rows(saved.selectExpr("count", "concat_ws('=', breakdowns, segments)")))
        .containsExactly("6,plan=free", "3,plan=pro", "1,", "2,plan=pro");
    assertThat(logs.lines()).noneMatch(line -> line.contains("segments"));

    assertThat(rows(saved("saved_flow").select("event", "count"))).containsExactly("A,10", "B,2");
    assertThat(logs.lines()).anyMatch(line -> line.contains("Set include_segments"));
  }

  @Test
  void breakdownsInAnUnknownShapeLeaveTheTotalAndAWarning() {
    mixpanel.answer(
        reply("{'steps':[{'nodes':[{'event':'A','totalCount':'10','breakdowns':[{'x':6}]}]}]}"));

    assertThat(rows(flow("sankey", "plan").select("count", "plan"))).containsExactly("10,null");
    assertThat(logs.lines()).anyMatch(line -> line.contains("those rows are totals"));
  }

  @Test
  void aCustomEventGoesByItsLabel() throws IOException {
    answerWith("saved-funnel-custom-event.json");
    Dataset<Row> funnel = load("saved_funnel", Map.of("funnel_id", "1", "from_date", "2026-01-05"));
    assertThat(Sparks.column(funnel, "event")).containsExactly("Join", "Any purchase");

    mixpanel.answer(
        reply(
            """
            {'flows':[{'flowSteps':[{'event':'Join','step_label':'First'},{'event':'$custom_event:7'},
                                    {'event':'$custom_event:8','stepLabel':'Any share'}]}]}"""));
    assertThat(Sparks.column(flow("paths", "plan"), "event"))
        .containsExactly("Join", "$custom_event:7", "Any share");
  }

  @ParameterizedTest
  @CsvSource({
    "flow, event",
    "jql, script",
    "event_properties, event",
    "bookmarks, ids",
    "profiles, cohort_id"
  })
  void anErrorGivenAsAStatusShowsItsMessage(String resource, String option) {
    mixpanel.answer(reply("{'status':'error','message':'no luck " + MockMixpanel.SECRET + "'}"));

    assertThat(Sparks.failureOf(load(resource, Map.of(option, "1"))::collectAsList))
        .isInstanceOf(RequestException.class)
        .hasMessageContaining("no luck")
        .hasMessageNotContaining(MockMixpanel.SECRET);
  }

  private void answerWith(String file) throws IOException {
    try (InputStream body = getClass().getResourceAsStream("/conformance/replies/" + file)) {
      mixpanel.answer(okJson(new String(body.readAllBytes(), UTF_8)));
    }
  }

  private Dataset<Row> retention(String breakdowns) {
    return load(
        "retention", Map.of("born_event", "A", "return_event", "B", "group_by", breakdowns));
  }

  private Dataset<Row> flow(String mode, String segments) {
    return load("flow", Map.of("event", "A", "mode", mode, "segments", segments));
  }

  private Dataset<Row> saved(String resource) {
    return load(resource, Map.of("bookmark_id", "1"));
  }

  private Dataset<Row> load(String resource, Map<String, String> options) {
    return mixpanel.read().options(options).load(resource);
  }

  private static List<String> rows(Dataset<Row> frame) {
    return frame.collectAsList().stream().map(row -> row.mkString(",")).toList();
  }
}
