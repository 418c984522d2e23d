package io.github.sparkmixpanel.spark.read.report;

import static io.github.sparkmixpanel.testing.Replies.reply;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.net.URLDecoder;
import java.time.LocalDateTime;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavedAndOlderReportsTest {
  private static final String DATES = "from_date=2026-01-01; to_date=2026-01-02";
  private static final String DATES_SENT = "from_date=2026-01-01&to_date=2026-01-02";
  private static final String STEPS =
      "[{'event':'A','count':10,'step_conv_ratio':1,'overall_conv_ratio':1,'avg_time':null},{'goal':'B','count':4,'avg_time':30}]";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  /** Takes options as {@code name=value; name=value}. */
  private Dataset<Row> load(String resource, String options) {
    return mixpanel
        .read()
        .options(
            Pattern.compile("; ")
                .splitAsStream(options)
                .map(pair -> pair.split("=", 2))
                .collect(toMap(pair -> pair[0], pair -> pair[1])))
        .load(resource);
  }

  /** Returns each row as JSON with single quotes, which leaves out its nulls. */
  private static List<String> rows(Dataset<Row> frame) {
    return frame.toJSON().collectAsList().stream().map(row -> row.replace('"', '\'')).toList();
  }

  private String lastRequest() {
    String url = mixpanel.requests().get(mixpanel.requests().size() - 1).getUrl();
    return URLDecoder.decode(url, UTF_8)
        .replace("/api/query", "")
        .replace("&project_id=" + mixpanel.project(), "");
  }

  @Test
  void savedInsightsKeepEverySegmentAndBothPeriods() {
    mixpanel.answer(
        reply(
            """
        {'headers':['$metric','country','plan'],
         'series':{'Buy':{'$overall':{'all':9},'US':{'$overall':{},'count':{'2026-01-01T23:00:00-08:00':2}}}},
         'time_comparison':{'series':{'Buy':{'DE':{'pro':{'all':7}}}}}}"""));
    String metric = "{'metric':'Buy','breakdowns':['country','plan'],";
    assertThat(rows(load("saved_report", "bookmark_id=5000000000")))
        .containsExactly(
            metric
                + "'segments':['US','count'],'date':'2026-01-01','time':'2026-01-02T07:00:00.000Z','count':2.0,'period':'current'}",
            metric + "'segments':['DE','pro'],'count':7.0,'period':'comparison'}");
    assertThat(lastRequest()).isEqualTo("/insights?bookmark_id=5000000000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      $funnel    | {'count':{'1. A':{'all':3}},'avg_time':{'1. A':{'all':9}}} | 'step':1,'event':'A','count':3.0,'avg_time':9.0
      $funnel    | {'2026-01-01':{'count':{'1. A':{'all':3}}}}                | 'date':'2026-01-01','step':1,'event':'A','count':3.0
      $retention | {'$average':{},'2026-01-01':{'first':4,'counts':[2],'rates':[0.5]}} | 'date':'2026-01-01','count':2.0,'bucket':0,'rate':0.5,'cohort_size':4
      """)
  void savedFunnelsAndRetentionFillTheirOwnColumns(String kind, String data, String columns) {
    mixpanel.answer(reply("{'headers':['$event','%s'],'series':{'M':%s}}".formatted(kind, data)));
    assertThat(rows(load("saved_report", "bookmark_id=1")))
        .containsExactly(
            "{'metric':'M','breakdowns':[],'segments':[]," + columns + ",'period':'current'}");
  }

  @Test
  void savedFunnel() {
    mixpanel.answer(reply("{'data':{'2026-01-01':{'steps':" + STEPS + ",'analysis':{}}}}"));
    assertThat(rows(load("saved_funnel", "funnel_id=7; unit=week; length=2; " + DATES)))
        .containsExactly(
            "{'date':'2026-01-01','step':1,'event':'A','count':10.0,'step_conv_ratio':1.0,'overall_conv_ratio':1.0}",
            "{'date':'2026-01-01','step':2,'event':'B','count':4.0,'avg_time':30.0}");
    assertThat(lastRequest())
        .isEqualTo("/funnels?" + DATES_SENT + "&funnel_id=7&unit=week&length=2&length_unit=day");
  }

  @Test
  void savedFunnelBySegment() {
    mixpanel.answer(
        reply("{'data':{'2026-01-01':{'$overall':%s,'steps':%s}}}".formatted(STEPS, STEPS)));
    Dataset<Row> frame = load("saved_funnel", "funnel_id=7; on=user[\"page\"]; " + DATES);
    assertThat(Sparks.column(frame, "segment")).containsExactly("steps", "steps");
    assertThat(Sparks.metric(frame, "cutResults")).isZero();
    assertThat(lastRequest()).endsWith("&on=user[\"page\"]&limit=10000");
  }

  @Test
  void savedFlow() {
    mixpanel.answer(
        reply(
            "{'steps':[{'nodes':[{'event':'Buy','type':'ANCHOR','totalCount':'940','isCustomEvent':false}]}]}"));
    assertThat(rows(load("saved_flow", "bookmark_id=3")))
        .containsExactly(
            "{'step':0,'event':'Buy','type':'ANCHOR','count':940,'is_custom_event':false}");
    assertThat(lastRequest()).isEqualTo("/arb_funnels?bookmark_id=3&query_type=flows_sankey");
  }

  @Test
  void segmentation() {
    mixpanel.answer(reply("{'data':{'values':{'Buy':{'2026-01-02':5,'2026-01-01':3}}}}"));
    Dataset<Row> frame = load("segmentation", "event=Buy; type=unique; where=true; " + DATES);
    assertThat(Sparks.plan(frame)).contains("1 request", "event: Buy");
    assertThat(rows(frame))
        .containsExactly("{'date':'2026-01-01','count':3.0}", "{'date':'2026-01-02','count':5.0}");
    assertThat(lastRequest())
        .isEqualTo("/segmentation?" + DATES_SENT + "&event=Buy&unit=day&type=unique&where=true");
  }

  @Test
  void hourlySegmentationThatFillsItsLimit() {
    mixpanel.answer(reply("{'data':{'values':{'pro':{'2026-01-01 05:00:00':3}}}}"));
    Dataset<Row> frame =
        load("segmentation", "event=Buy; unit=hour; on=the \"plan\"; limit=1; " + DATES);
    assertThat(frame.collectAsList())
        .containsExactly(RowFactory.create(LocalDateTime.of(2026, 1, 1, 5, 0), "pro", 3.0));
    assertThat(Sparks.metric(frame, "cutResults")).isEqualTo(1);
    assertThat(lastRequest()).endsWith("&on=properties[\"the \\\"plan\\\"\"]&limit=1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      born_event=Join; return_event=Buy; return_where=true; DATES | DATES&retention_type=birth&born_event=Join&event=Buy&where=true&unit=day&interval_count=10
      retention_type=compounded; interval=3; DATES                | DATES&retention_type=compounded&interval=3&interval_count=10
      bookmark_id=8                                               | bookmark_id=8
      """)
  void legacyRetention(String options, String sent) {
    mixpanel.answer(
        reply("{'2026-01-01':{'first':10,'counts':[4]},'2026-01-02':{'first':0,'counts':[0]}}"));
    assertThat(rows(load("legacy_retention", options.replace("DATES", DATES))))
        .containsExactly(
            "{'cohort_date':'2026-01-01','bucket':0,'count':4.0,'rate':0.4,'cohort_size':10}",
            "{'cohort_date':'2026-01-02','bucket':0,'count':0.0,'cohort_size':0}");
    assertThat(lastRequest()).isEqualTo("/retention?" + sent.replace("DATES", DATES_SENT));
  }

  @Test
  void jqlGivesEachResultAsJson() {
    mixpanel.answer(reply("[{'error':1,'id':12345678901234567890},'é',null]"));
    assertThat(Sparks.column(load("jql", "script=function main() {}; params={\"n\": 1}"), "value"))
        .containsExactly("{\"error\":1,\"id\":12345678901234567890}", "\"é\"", "null");
    assertThat(mixpanel.fields("script")).containsExactly("function main() {}");
    assertThat(mixpanel.fields("params")).containsExactly("{\"n\":1}");
  }

  @Test
  void aLongResultSpansPartitionsInOrder() {
    List<String> numbers = IntStream.range(0, 10_001).mapToObj(String::valueOf).toList();
    mixpanel.answer(reply(numbers.toString()));
    Dataset<Row> frame = load("jql", "script=x");
    assertThat(Sparks.<String>column(frame, "value")).isEqualTo(numbers);
    assertThat(Sparks.metric(frame, "requests")).isEqualTo(1);
    assertThat(frame.rdd().getNumPartitions()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      saved_report     | bookmark_id=1                | {'series':{'A':{'US':{'all':1}}}}       | ["A"]["US"], the key should be a date
      saved_funnel     | funnel_id=1; from_date=today | {'data':{'2026-01-01':{'US':[]}}}       | ["steps"], expected a list
      segmentation     | event=A; from_date=today     | {'data':{'values':{'a':{},'b':{}}}}     | expected one event but found 2
      legacy_retention | bookmark_id=1                | {'series':{}}                           | ["series"]
      jql              | script=x                     | {'results':[]}                          | expected a list but found an object
      """)
  void anUnexpectedShapeFails(String resource, String options, String reply, String message) {
    mixpanel.answer(reply(reply));
    assertThat(Sparks.failureOf(load(resource, options)::count))
        .isInstanceOf(DataException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      saved_report     | max_retries=1                                        | 'bookmark_id' is required
      saved_flow       | bookmark_id=0                                        | 'bookmark_id' is '0'
      saved_funnel     | funnel_id=1                                          | 'from_date' is required
      saved_funnel     | funnel_id=1; unit=day; interval=2                    | conflicts with interval
      saved_funnel     | funnel_id=1; from_date=today; length=91              | use at most 90
      saved_funnel     | funnel_id=1; from_date=today; length_unit=hour       | it needs length
      segmentation     | event=A; from_date=today; to_date=yesterday          | it is after to_date
      segmentation     | event=A; from_date=today; limit=5                    | it needs on
      segmentation     | event=A; from_date=today; unit=year                  | one of minute, hour
      legacy_retention | from_date=today                                      | 'born_event' is required
      legacy_retention | born_event=A; unit=week; interval=2                  | conflicts with interval
      legacy_retention | born_event=A; retention_type=compounded              | conflicts with retention_type
      legacy_retention | bookmark_id=1; from_date=today                       | conflicts with from_date
      jql              | script=x; params=[1]                                 | use a JSON object
      """)
  void badOptionsFailAtLoad(String resource, String options, String message) {
    assertThatThrownBy(() -> load(resource, options))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(message);
    assertThat(mixpanel.requests()).isEmpty();
  }
}
