package io.github.sparkmixpanel.sandbox;

import static io.github.sparkmixpanel.sandbox.ReportClient.ask;
import static io.github.sparkmixpanel.sandbox.ReportClient.between;
import static io.github.sparkmixpanel.sandbox.ReportClient.event;
import static io.github.sparkmixpanel.sandbox.ReportClient.filter;
import static io.github.sparkmixpanel.sandbox.ReportClient.group;
import static io.github.sparkmixpanel.sandbox.ReportClient.json;
import static io.github.sparkmixpanel.sandbox.ReportClient.query;
import static io.github.sparkmixpanel.sandbox.ReportClient.sandboxOf;
import static io.github.sparkmixpanel.sandbox.ReportClient.send;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class InsightsReportTest {
  /** The amounts are powers of two, so a sum tells which events were kept. */
  private static final List<Event> EVENTS =
      List.of(
          event("Buy", "03-08T09:00:00", "ann", "{'amount':1,'city':'Oslo','gift':true}"),
          event("Buy", "03-08T09:59:59", "ann", "{'amount':2,'city':'Bonn','gift':false}"),
          event("Buy", "03-08T23:59:59", "bob", "{'amount':4,'city':'Oslo','gift':false}"),
          event("Buy", "03-10T00:00:00", "ann", "{'amount':8,'city':null,'cart':[1]}"),
          event("Buy", "03-10T13:00:00", "not yet", "{'amount':16}"),
          event("Buy", "02-28T09:00:00", "eve", "{}"),
          event("Look", "03-09T09:00:00", "ann", "{'amount':32}"));

  private static final String DAYS = between("03-08", "03-10", "day");
  private static final String COUNT = metric("{'math':'total'}", "all", "");
  static final String USERS = metric("{'math':'unique'}", "all", "");
  private static final String SUM = metric(ofAmount("total"), "all", "");

  @Test
  void countsEachOfTheLastDaysUpToNow() throws Exception {
    String last = "{'dateRangeType':'in the last','unit':'day','window':{'unit':'day','value':3}}";

    assertThat(ask(EVENTS, query("line", COUNT, last, "", "")).body())
        .isEqualTo(
            json(
                """
                {'computed_at':'2025-03-10T12:00:00.000000+00:00',
                 'date_range':{'from_date':'2025-03-08T00:00:00+00:00',
                               'to_date':'2025-03-10T23:59:59.999000+00:00'},
                 'headers':['$metric'],
                 'series':{'Buy [Total Events]':{'2025-03-08T00:00:00+00:00':3,
                   '2025-03-09T00:00:00+00:00':0,'2025-03-10T00:00:00+00:00':1}},
                 'meta':{'min_sampling_factor':1.0,'is_segmentation_limit_hit':false}}"""));
  }

  @ParameterizedTest
  @CsvSource({
    "hour, 03-08, 72, 03-08T09, 2",
    "week, 02-28, 3, 03-03T00, 3",
    "week, 03-01, 3, 02-24T00, 0",
    "month, 02-28, 2, 03-01T00, 4"
  })
  void keysPeriodsByTheirStart(String unit, String from, int periods, String start, int count)
      throws Exception {
    JsonNode series =
        ask(EVENTS, query("line", COUNT, between(from, "03-10", unit), "", "")).series();
    JsonNode counts = series.path("Buy [Total Events]");

    assertThat(counts.size()).isEqualTo(periods);
    assertThat(counts.path("2025-" + start + ":00:00+00:00").intValue()).isEqualTo(count);
  }

  @Test
  void computesEveryMathAndSkipsEventsWithoutTheNumber() throws Exception {
    String show =
        String.join(
            ",",
            COUNT,
            USERS,
            SUM,
            metric(ofAmount("average"), "all", ""),
            metric(ofAmount("min"), "all", ""),
            metric(ofAmount("max"), "all", ""));

    assertThat(ask(EVENTS, query("bar", show, between("02-01", "03-10", "day"), "", "")).series())
        .isEqualTo(
            json(
                """
                {'Buy [Total Events]':{'all':5},'Buy [Unique Users]':{'all':3},
                 'Buy [Sum of amount]':{'all':15},'Buy [Average of amount]':{'all':3.75},
                 'Buy [Minimum of amount]':{'all':1},'Buy [Maximum of amount]':{'all':8}}"""));
  }

  @Test
  void aPeriodWithoutNumbersHasNoMinimum() throws Exception {
    JsonNode series =
        ask(EVENTS, query("line", metric(ofAmount("min"), "all", ""), DAYS, "", "")).series();

    assertThat(series.path("Buy [Minimum of amount]").values())
        .containsExactly(json("1"), json("null"), json("8"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          city   | string  | equals           | ['Oslo','Rome'] | 5
          city   | string  | does not equal   | ['Oslo']        | 10
          city   | string  | contains         | 'sl'            | 5
          city   | string  | does not contain | 'on'            | 13
          city   | string  | starts with      | 'B'             | 2
          city   | string  | ends with        | 'o'             | 5
          city   | string  | is set           | null            | 7
          city   | string  | is not set       | null            | 8
          cart   | string  | is set           | null            | 8
          amount | string  | equals           | ['4']           | 4
          amount | number  | is greater than  | 2               | 12
          amount | number  | is at least      | 2               | 14
          amount | number  | is less than     | 4               | 3
          amount | number  | is at most       | 4               | 7
          amount | number  | is between       | [2,4]           | 6
          amount | number  | not between      | [2,4]           | 9
          gift   | boolean | true             | null            | 1
          gift   | boolean | false            | null            | 6
          """)
  void filters(String property, String type, String operator, String value, int sum)
      throws Exception {
    String kept = filter(property, type, operator, value);

    assertThat(ask(EVENTS, query("bar", SUM, DAYS, kept, "")).series())
        .isEqualTo(json("{'Buy [Sum of amount]':{'all':" + sum + "}}"));
  }

  @Test
  void combinesAMetricsFiltersWithTheReportsAndKeepsNamesakesApart() throws Exception {
    String own =
        filter("city", "string", "equals", "['Oslo']")
            + ","
            + filter("gift", "boolean", "false", "null");
    String show =
        metric(ofAmount("total"), "all", own) + "," + metric(ofAmount("total"), "any", own);

    assertThat(
            ask(
                    EVENTS,
                    query("bar", show, DAYS, filter("amount", "number", "is at least", "2"), ""))
                .series())
        .isEqualTo(json("{'Buy [Sum of amount]':{'all':4},'Buy [Sum of amount] (2)':{'all':6}}"));
  }

  @Test
  void nestsBreakdownsAndCountsAUserOnceInEachOverall() throws Exception {
    String groups = group("city", "string") + "," + group("gift", "boolean");
    ReportClient.Answer answer = ask(EVENTS, query("bar", USERS, DAYS, "", groups));

    assertThat(answer.body().path("headers")).isEqualTo(json("['$metric','city','gift']"));
    assertThat(answer.series())
        .isEqualTo(
            json(
                """
                {'Buy [Unique Users]':{'$overall':{'all':2},
                  'Oslo':{'$overall':{'all':2},'true':{'all':1},'false':{'all':1}},
                  'Bonn':{'$overall':{'all':1},'false':{'all':1}},
                  'undefined':{'$overall':{'all':1},'undefined':{'all':1}}}}"""));
  }

  @Test
  void ofDuplicatesCountsOnlyTheLastToArrive() throws Exception {
    Event first = EVENTS.get(0);
    Event resent =
        new Event(
            "Buy",
            first.time(),
            "ann",
            first.insertId(),
            ReportClient.NOW,
            EVENTS.get(1).properties());

    assertThat(ask(List.of(first, resent, first), query("bar", SUM, DAYS, "", "")).series())
        .isEqualTo(json("{'Buy [Sum of amount]':{'all':2}}"));
  }

  @Test
  void leavesOutAMetricWithoutEvents() throws Exception {
    assertThat(ask(List.of(), query("bar", COUNT, DAYS, "", "")).series()).isEqualTo(json("{}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'math':'total'  | 'math':'dau'                          | show[0].measurement.math = "dau"
          'math':'total'  | 'math':'total','segmentMethod':'first' | measurement.segmentMethod
          'type':'metric' | 'type':'formula'                      | show[0].type = "formula"
          'type':'event'  | 'type':'retention'                    | behavior.type = "retention"
          'name':'Buy'    | 'name':'$all_events'                  | behavior.name
          'bar'           | 'table'                               | chartType = "table"
          'bar'           | 'bar','analysis':'rolling'            | analysis = "rolling"
          'bar'           | 'bar','timeComparison':{}             | timeComparison
          'day'           | 'quarter'                             | time[0].unit = "quarter"
          2025-03-08      | 2005-03-08                            | more than 3650 days
          'group':        | 'novelty':1,'group':                  | bookmark.sections.novelty = 1
          'events','filterType' | 'people','filterType'           | filter[0].resourceType = "people"
          'filterType'    | 'dataset':'x','behavior':{},'filterType' | filter[0].behavior
          'number'        | 'datetime'                            | filterType = "datetime"
          is at least     | is about                              | filterOperator = "is about"
          'propertyName'  | 'customBucket':{},'propertyName'      | group[0].customBucket
          'city'          | 'cart'                                | cart: it holds lists
          'string'        | 'boolean'                             | city as a boolean
          3000            | 2                                     | queryLimits.limit = 2
          """)
  void namesWhatItDoesNotCompute(String simple, String more, String part) throws Exception {
    String query =
        query(
            "bar",
            COUNT,
            DAYS,
            filter("amount", "number", "is at least", "1"),
            group("city", "string"));

    assertThat(ask(EVENTS, query.replace(simple, more)).refusal())
        .startsWith("The sandbox does not compute ")
        .contains(part);
  }

  @ParameterizedTest
  @CsvSource({
    "2025-03-08, 2025-03-11, value must be in order",
    "2025-03-08, 2025-02-30, value[0] must be a date",
    "total, average, measurement.property must be an object",
    "3000}}, 3000, body must be a JSON"
  })
  void refusesMalformedQueries(String good, String bad, String message) throws Exception {
    assertThat(ask(EVENTS, query("bar", COUNT, DAYS, "", "").replace(good, bad)).refusal())
        .contains(message);
  }

  @ParameterizedTest
  @CsvSource({
    "GET, insights?bookmark_id=1&, saved reports",
    "POST, insights?workspace_id=1&, workspace_id",
    "GET, arb_funnels?, flows",
    "POST, arb_funnels?, flows",
    "GET, funnels?, saved funnels",
    "GET, retention?, retention",
    "GET, segmentation/sum?, segmentation",
    "POST, jql?, JQL"
  })
  void refusesOtherReportsPlainly(String method, String path, String report) throws Exception {
    try (Sandbox sandbox = sandboxOf(EVENTS).start()) {
      assertThat(send(sandbox, method, path + "project_id=1234567", "").refusal())
          .startsWith("The sandbox does not compute ")
          .contains(report);
    }
  }

  @Test
  void theDefaultWorkspaceSeesEverything() throws Exception {
    String query = query("bar", COUNT, DAYS, "", "");
    try (Sandbox sandbox = sandboxOf(EVENTS).start()) {
      assertThat(
              send(sandbox, "POST", "insights?workspace_id=" + Sandbox.WORKSPACE_ID, query)
                  .series())
          .isNotEmpty()
          .isEqualTo(send(sandbox, "POST", "insights", query).series());
    }
  }

  @Test
  void checksTheProjectInTheBody() throws Exception {
    String query = query("bar", COUNT, DAYS, "", "");
    try (Sandbox sandbox = sandboxOf(EVENTS).start()) {
      send(sandbox, "POST", "insights", query.replace("1234567", "7"));
      send(sandbox, "POST", "insights?project_id=1234567", query.replace("1234567", "7"));
      send(sandbox, "POST", "insights", query.replace("'project_id':1234567,", ""));

      assertThat(sandbox.requests())
          .extracting(LoggedRequest::status)
          .containsExactly(403, 403, 400);
    }
  }

  @Test
  void sharesTheQueryBudgetWithProfiles() throws Exception {
    String query = query("bar", COUNT, DAYS, "", "");
    try (Sandbox sandbox = sandboxOf(EVENTS).queryLimits(new RateLimits(9, 2, 9)).start()) {
      send(sandbox, "POST", "insights", query.replace("1234567", "7"));
      send(sandbox, "POST", "insights", query);
      send(sandbox, "POST", "engage?project_id=1234567", "distinct_id=ann");
      send(sandbox, "POST", "insights", query);

      assertThat(sandbox.requests())
          .extracting(LoggedRequest::status)
          .containsExactly(403, 200, 200, 429);
    }
  }

  private static String ofAmount(String math) {
    return "{'math':'" + math + "','property':{'name':'amount','resourceType':'events'}}";
  }

  private static String metric(String measurement, String determiner, String filters) {
    return """
        {'type':'metric','measurement':%s,'behavior':{'type':'event','name':'Buy',
         'resourceType':'events','filtersDeterminer':'%s','filters':[%s]}}"""
        .formatted(measurement, determiner, filters);
  }
}
