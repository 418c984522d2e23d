package io.github.sparkmixpanel.client.report;

import static io.github.sparkmixpanel.testing.Replies.json;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.report.InlineReport.Shape;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.MockMixpanel;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  private static InlineReport inline(Shape shape, String... breakdowns) {
    return new InlineReport("{\"sections\":{}}", shape, List.of(breakdowns), false, false);
  }

  private ReportResult run(InlineReport report, String reply) {
    mixpanel.answer(reply(reply));
    return Report.of(report).run(mixpanel.client(Map.of()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      RETENTION   | insights    | 'queryLimits':{'limit':3000}
      FLOW_SANKEY | arb_funnels | 'query_type':'flows_sankey'
      FLOW_PATHS  | arb_funnels | 'query_type':'flows_top_paths'
      FLOW_TREE   | arb_funnels | 'query_type':'flows'
      """)
  void postsTheBookmarkWithTheProject(Shape shape, String path, String rest) {
    run(inline(shape), "{'series':{},'steps':[],'flows':[],'trees':[]}");
    LoggedRequest request = mixpanel.requests().get(0);
    assertThat(request.getMethod() + " " + request.getUrl())
        .startsWith("POST /api/query/" + path + "?");
    assertThat(request.getHeader("Content-Type")).isEqualTo("application/json");
    assertThat(Json.parse(request.getBodyAsString()))
        .isEqualTo(
            json(
                "{'bookmark':{'sections':{}},'project_id':%s,%s}"
                    .formatted(mixpanel.project(), rest)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      INSIGHTS_TIMESERIES | 0 | {}                                             | reply["series"], expected an object but found nothing
      INSIGHTS_TIMESERIES | 0 | []                                             | at reply, expected an object but found a list
      INSIGHTS_TIMESERIES | 0 | {'series':{'A':{'all':1}}}                     | ["A"]["all"], the key should be a date
      INSIGHTS_TIMESERIES | 0 | {'series':{'A':{'2026-02-30':1}}}              | the key should be a date
      INSIGHTS_TIMESERIES | 0 | {'series':{'A':{'2026-01-01':'many'}}}         | expected a number but found text
      INSIGHTS_TIMESERIES | 0 | {'series':{'A':{'2026-01-01':{'all':1}}}}      | expected a number but found an object
      INSIGHTS_TIMESERIES | 1 | {'series':{'A':{'2026-01-01':1}}}              | expected an object but found a number
      INSIGHTS_TOTAL      | 0 | {'series':{'A':{'2026-01-01':1}}}              | the key should be "all"
      INSIGHTS_TOTAL      | 0 | {'series':{'A':{'$overall':{'all':1}}}}        | the key should be "all"
      FUNNEL_STEPS        | 0 | {'series':{'F':{'US':{}}}}                     | ["F"]["count"], expected an object
      FUNNEL_STEPS        | 0 | {'series':{'F':{'count':{'Buy':{'all':1}}}}}   | the key should be a step
      FUNNEL_STEPS        | 0 | {'series':{'F':{'count':{'1. A':{'US':1}}}}}   | ["1. A"]["US"], the key should be "all"
      FUNNEL_STEPS        | 0 | {'series':{'F':{},'G':{}}}                     | expected one metric but found 2
      FUNNEL_TRENDS       | 0 | {'series':{'F':{'count':{}}}}                  | the key should be a date
      RETENTION           | 0 | {'series':{'R':{'2026-01-01':{'first':1}}}}    | ["counts"], expected a list
      RETENTION           | 0 | {'series':{'R':{'2026-01-01':{'first':1.5}}}}  | expected a whole number
      FLOW_SANKEY         | 0 | {'flows':[{}]}                                 | reply["steps"], expected a list
      FLOW_SANKEY         | 0 | {'steps':[{'nodes':[{'type':'ANCHOR'}]}]}      | reply["steps"][0]["nodes"][0]["event"], expected text
      FLOW_PATHS          | 0 | {'flows':[{}]}                                 | ["flowSteps"], expected a list
      FLOW_TREE           | 0 | {'trees':[{'root':{'event':'A'}}]}             | ["root"]["step"], expected an object
      """)
  void anUnexpectedShapeFailsAndSaysWhere(
      Shape shape, int breakdowns, String reply, String message) {
    InlineReport report = breakdowns == 0 ? inline(shape) : inline(shape, "plan");
    assertThatThrownBy(() -> run(report, reply))
        .isInstanceOf(DataException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anHourWithoutAnOffsetIsNotGuessed() {
    InlineReport hourly = new InlineReport("{}", Shape.INSIGHTS_TIMESERIES, List.of(), true, false);
    assertThatThrownBy(() -> run(hourly, "{'series':{'A':{'2026-01-01T05:00:00':1}}}"))
        .hasMessageContaining("offset from UTC");
  }

  @Test
  void aTotalInATableHasNoDate() {
    assertThat(run(inline(Shape.INSIGHTS_TABLE), "{'series':{'A':{'all':3}}}").table().rows())
        .hasToString("[[null, A, 3.0]]");
  }

  @Test
  void comparesSegmentedFunnelTrends() {
    InlineReport report =
        new InlineReport("{}", Shape.FUNNEL_TRENDS, List.of("Period"), false, true);
    String series =
        "'series':{'F':{'$overall':{},'x':{'2026-01-0%s':{'count':{'1. A':{'all':4}}}}}}";
    ResultTable table =
        run(
                report,
                "{%s,'time_comparison':{%s}}".formatted(series.formatted(8), series.formatted(1)))
            .table();
    assertThat(table.columns())
        .extracting(ResultColumn::name)
        .startsWith("date", "Period_2", "step")
        .endsWith("period");
    assertThat(table.rows())
        .map(List::toString)
        .containsExactly(
            "[2026-01-08, x, 1, A, 4.0, null, null, null, null, current]",
            "[2026-01-01, x, 1, A, 4.0, null, null, null, null, comparison]");
    assertThatThrownBy(() -> run(report, "{'series':{}}"))
        .hasMessageContaining("[\"time_comparison\"]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"'no such event %s'", "['no such event %s']", "{'message':'no such event %s'}"})
  void anErrorInsideA200FailsWithoutARetryOrTheSecret(String error) {
    String reply = "{'series':{},'error':" + error.formatted(MockMixpanel.SECRET) + "}";
    assertThatThrownBy(() -> run(inline(Shape.INSIGHTS_TOTAL), reply))
        .isInstanceOf(RequestException.class)
        .hasMessageContaining("no such event")
        .hasMessageNotContaining(MockMixpanel.SECRET);
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aCutReplyIsAskedForAgain() {
    mixpanel.answer(reply("{'series':{'A':{'all':1}"), reply("{'series':{'A':{'all':12}}}"));
    assertThat(Report.of(inline(Shape.INSIGHTS_TOTAL)).fetch(mixpanel.client(Map.of())).rows())
        .containsExactly(List.of("A", 12.0));
    assertThat(mixpanel.requests())
        .map(LoggedRequest::getBodyAsString)
        .hasSize(2)
        .allMatch(body -> body.contains("bookmark"));
  }

  @Test
  void carriesWhatMixpanelSaidAboutTheRows() {
    ReportResult result =
        run(
            inline(Shape.INSIGHTS_TOTAL),
            """
        {'series':{}, 'computed_at':'2026-01-09T08:00:00+00:00', 'headers':['$metric'], 'meta':{'a':1},
         'date_range':{'from_date':'2026-01-01T00:00:00+09:00','to_date':'2026-01-07T23:59:59.999000-08:00'}}""");
    assertThat(result.computedAt()).contains("2026-01-09T08:00:00+00:00");
    assertThat(result.dateRange())
        .contains(new DateRange(LocalDate.of(2026, 1, 1), LocalDate.of(2026, 1, 7)));
    assertThat(result.headers()).containsExactly("$metric");
    assertThat(result.meta()).isEqualTo("{\"a\":1}");

    ReportResult flow = run(inline(Shape.FLOW_SANKEY), "{'steps':[],'metadata':{'b':2}}");
    assertThat(flow.dateRange()).isEmpty();
    assertThat(flow.meta()).isEqualTo("{\"b\":2}");
  }
}
