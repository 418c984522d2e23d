package io.github.sparkmixpanel.client.listing;

import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static io.github.sparkmixpanel.testing.Sparks.failureOf;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.client.table.TableQuery;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import io.github.sparkmixpanel.testing.TempHome;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ListingsTest {
  private static final String ME =
      """
      {'status':'ok','results':{'user_id':1,'organizations':{'5':{'id':5,'name':'Acme'}},
       'projects':{'7':{'name':'Shop','organization_id':5,'timezone':'US/Pacific','domain':'eu.mixpanel.com'}},
       'workspaces':{'9':{'id':9,'name':'All','project_id':7,'is_default':true}}}}""";

  @RegisterExtension final TempHome home = new TempHome();
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();

  static Stream<Arguments> ofQueryApi() {
    return Stream.of(
        Arguments.of(
            "event_names",
            "from_date=2025-01-01 to_date=2025-01-31",
            "GET /api/query/events/names?type=general&from_date=2025-01-01&to_date=2025-01-31&limit=5000&project_id=7",
            "['View','Buy']",
            "name:string",
            "[Buy] [View]"),
        Arguments.of(
            "event_properties",
            "event=Buy",
            "GET /api/query/events/properties/top?event=Buy&limit=2000&project_id=7",
            "{'status':{},'error':{'count':5}}",
            "name:string,count:bigint",
            "[error,5] [status,null]"),
        Arguments.of(
            "property_values",
            "property=plan",
            "GET /api/query/events/properties/values?name=plan&limit=2000&project_id=7",
            "['pro','free',5,null,'pro']",
            "value:string",
            "[pro] [free] [5] [null]"),
        Arguments.of(
            "profile_properties",
            "",
            "GET /api/query/engage/properties?limit=2000&project_id=7",
            "{'status':'ok','results':{'plan':{'type':'string'},'age':{'type':'number'}}}",
            "name:string,type:string",
            "[age,number] [plan,string]"),
        Arguments.of(
            "cohorts",
            "",
            "POST /api/query/cohorts/list?project_id=7",
            "[{'id':1,'name':'Paying','count':12,'created':'2025-01-02 03:04:05','is_visible':0}]",
            "id:bigint,name:string,description:string,count:bigint,created:timestamp_ntz,is_visible:boolean",
            "[1,Paying,null,12,2025-01-02T03:04:05,false]"),
        Arguments.of(
            "funnels",
            "",
            "GET /api/query/funnels/list?project_id=7",
            "[{'funnel_id':3,'name':'Buy'}]",
            "funnel_id:bigint,name:string",
            "[3,Buy]"));
  }

  static Stream<Arguments> ofAppApi() {
    return Stream.of(
        Arguments.of(
            "bookmarks",
            "bookmark_type=flows ids=4,5 workspace_id=9",
            "GET /api/app/workspaces/9/bookmarks?v=2&type=flows&ids=4%2C5",
            "{'results':{'results':[{'id':4,'name':'Paths','type':'flows','dashboard_id':8,'modified':'2025-01-02T03:04:05+01:00'}]}}",
            "id:bigint,name:string,type:string,description:string,workspace_id:bigint,dashboard_id:bigint,created:timestamp_ntz,modified:timestamp_ntz",
            "[4,Paths,flows,null,null,8,null,2025-01-02T02:04:05]"),
        Arguments.of(
            "annotations",
            "from_date=2025-01-01 workspace_id=9",
            "GET /api/app/projects/7/annotations?fromDate=2025-01-01",
            "{'results':[{'id':2,'date':'2025-01-02 00:00:00','description':'Launch','user':{'id':6,'first_name':'Ada','last_name':'L'},'tags':[{'id':1,'name':'web'}]},{'id':3}]}",
            "id:bigint,date:timestamp_ntz,description:string,user_id:bigint,user_name:string,tags:array<string>",
            "[2,2025-01-02T00:00,Launch,6,Ada L,WrappedArray(web)] [3,null,null,null,null,WrappedArray()]"),
        Arguments.of(
            "custom_properties",
            "",
            "GET /api/app/projects/7/custom_properties/",
            "{'results':[{'customPropertyId':2,'name':'Net','resourceType':'events','propertyType':'number','displayFormula':'A*2','composedProperties':{}}]}",
            "id:bigint,name:string,description:string,resource_type:string,property_type:string,display_formula:string,composed_properties:string",
            "[2,Net,null,events,number,A*2,{}]"),
        Arguments.of(
            "projects",
            "",
            "GET /api/app/me",
            ME,
            "id:bigint,name:string,organization:string,timezone:string,region:string",
            "[7,Shop,Acme,US/Pacific,eu]"),
        Arguments.of(
            "workspaces",
            "",
            "GET /api/app/me",
            ME,
            "id:bigint,name:string,project_id:bigint,is_default:boolean",
            "[9,All,7,true]"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"ofQueryApi", "ofAppApi"})
  void plansWithoutARequestAndThenPaysOnce(
      String listing, String options, String request, String reply, String columns, String rows) {
    mixpanel.answer(reply(reply));
    Dataset<Row> frame = load(listing, options + " project_id=7");

    assertThat(frame.schema().catalogString()).isEqualTo("struct<" + columns + ">");
    assertThat(Sparks.plan(frame))
        .contains("Mixpanel " + listing + " of")
        .doesNotContain(MockMixpanel.SECRET);
    assertThat(mixpanel.requests()).isEmpty();

    assertThat(rows(frame)).isEqualTo(rows);
    assertThat(frame.count()).isPositive();
    assertThat(mixpanel.requests())
        .map(sent -> sent.getMethod() + " " + sent.getUrl())
        .containsExactly(request);
    assertThat(logs.lines()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "event_names | {'events':['Buy']} | expected a list",
        "event_names | [{'name':'Buy'}] | at reply[0], expected text",
        "event_properties | ['plan'] | expected an object",
        "event_properties | {'results':{'plan':{'count':1}}} | expected an object with a count",
        "event_properties | {'error':'no such event'} | no such event",
        "event_properties | {'error':{'message':'no such event'}} | no such event",
        "profile_properties | {'status':'ok'} | found nothing",
        "cohorts | [{'name':'Paying'}] | expected an id",
        "cohorts | [{'id':1,'created':'soon'}] | expected a date",
        "cohorts | [{'id':1,'is_visible':2}] | true or false",
        "funnels | {} | expected a list",
        "bookmarks | {'results':{}} | expected a list",
        "bookmarks | {'results':[],'pagination':{'next_cursor':5}} | expected text",
        "annotations | {'status':'error','error':'not yours'} | not yours",
        "custom_properties | [] | expected an object",
        "projects | {'results':{}} | names no project"
      })
  void anUnexpectedReplyFails(String listing, String reply, String message) {
    mixpanel.answer(reply(reply));

    assertThat(failureOf(() -> load(listing, "").collectAsList())).hasMessageContaining(message);
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "property_values | event=Buy | 'property_name' is required",
        "event_names | limit=5001 | from 1 to 5,000",
        "event_names | from_date=2999-01-01 | after the last day",
        "event_names | to_date=1999-01-01 | use 2000-01-01 or later",
        "annotations | from_date=today to_date=yesterday | after to_date",
        "bookmarks | ids=1,x | 'ids' is '1,x'",
        "cohorts | limit=5 | Unknown option 'limit'"
      })
  void badOptionsFailAtLoad(String listing, String options, String message) {
    assertThat(failureOf(() -> load(listing, options)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aListAtItsLimitIsWarnedOfAndCounted() {
    mixpanel.answer(reply("['a','b','c']"));
    Dataset<Row> frame = load("property_values", "property_name=plan limit=2");

    assertThat(rows(frame)).isEqualTo("[a] [b]");
    assertThat(Sparks.metric(frame, "cutResults")).isEqualTo(1);
    assertThat(logs.lines()).singleElement().asString().contains("'plan'", "limit of 2");
  }

  @Test
  void cursorsAreFollowedAndNoItemComesTwice() {
    mixpanel.answer(
        reply("{'results':[{'id':1},{'id':2}],'pagination':{'next_cursor':'a'}}"),
        reply("{'results':{'results':[{'id':2},{'id':3}],'pagination':{'next_cursor':'b'}}}"),
        reply("{'results':[{'id':4}],'pagination':{'next_cursor':null}}"));

    assertThat(rows(load("bookmarks", "").select("id"))).isEqualTo("[1] [2] [3] [4]");
    assertThat(mixpanel.parameters("cursor")).containsExactly(null, "a", "b");
    assertThat(logs.lines()).isEmpty();
  }

  @Test
  void aCursorThatRepeatsEndsTheListWithAWarning() {
    mixpanel.answer(reply("{'results':[{'id':1}],'pagination':{'next_cursor':'a'}}"));
    Dataset<Row> frame = load("bookmarks", "").select("id");

    assertThat(rows(frame)).isEqualTo("[1]");
    assertThat(Sparks.metric(frame, "requests")).isEqualTo(2);
    assertThat(Sparks.metric(frame, "cutResults")).isEqualTo(1);
    assertThat(logs.lines()).singleElement().asString().contains("same page twice");
  }

  @Test
  void endlessPagesStopAtTheLimit() {
    AtomicInteger pages = new AtomicInteger();
    mixpanel.answer(
        request ->
            reply(
                "{'results':[{'id':%1$s}],'pagination':{'next_cursor':'c%1$s'}}"
                    .formatted(pages.incrementAndGet())));

    assertThat(load("annotations", "").count()).isEqualTo(500);
    assertThat(logs.lines()).singleElement().asString().contains("500 pages");
  }

  @Test
  void eventNamesFallBackOnThePlansHistoryAndRememberIt() {
    mixpanel.answer(historyRefusal(), reply("['Buy']"));
    Clock clock = Clock.fixed(Instant.parse("2025-04-01T12:00:00Z"), ZoneOffset.UTC);
    TableQuery names = EventNames.of(Options.NONE, clock);

    assertThat(names.fetch(mixpanel.client(Map.of())).rows()).containsExactly(List.of("Buy"));
    names.fetch(mixpanel.client(Map.of()));

    assertThat(mixpanel.parameters("from_date"))
        .containsExactly("2000-01-01", "2025-01-01", "2025-01-01");
    assertThat(logs.lines()).singleElement().asString().contains("listed from 2025-01-01");
  }

  @ParameterizedTest
  @ValueSource(strings = {"from_date=2020-01-01", "to_date=2020-01-01"})
  void datesThatTheUserChoseAreNotMoved(String dates) {
    mixpanel.answer(historyRefusal());

    assertThat(failureOf(() -> load("event_names", dates).count()))
        .hasMessageContaining("limits its history");
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void subpropertiesComeFromSampledValues() {
    List<String> values =
        Stream.of(
                "[{'sku':'a','price':1.5,'gift':true,'at':'2025-01-02T03:04:05','size':9,'tags':[]},7]",
                "{'sku':'b','price':2,'gift':null,'at':'2025-01-03','size':'XL','note':null}",
                "{'sku':'cut of")
            .map(value -> value.replace('\'', '"'))
            .toList();
    mixpanel.answer(okJson(Json.array(values).toString()));

    assertThat(
            rows(
                load("subproperties", "property_name=cart sample_size=3")
                    .selectExpr("name", "type", "array_join(sample_values, '/')")))
        .isEqualTo(
            "[at,datetime,2025-01-02T03:04:05/2025-01-03] [gift,boolean,true] [price,number,1.5/2] [size,string,9/XL] [sku,string,a/b]");
    assertThat(mixpanel.parameters("limit")).containsExactly("3");
    assertThat(logs.lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("'size'", "several types"),
            line -> assertThat(line).contains("'note, tags'", "left out"));
  }

  @Test
  void aPlainPropertyHasNoSubpropertiesAndSaysSo() {
    mixpanel.answer(reply("['pro']"));

    assertThat(load("subproperties", "property_name=plan").count()).isZero();
    assertThat(logs.lines()).singleElement().asString().contains("found no object");
  }

  @Test
  void onlyProjectsNeedsNoProject() {
    mixpanel.answer(reply(ME));
    DataFrameReader read =
        Sparks.spark()
            .read()
            .format("mixpanel")
            .option("base_url", mixpanel.url())
            .option("oauth_token", "t");

    assertThat(rows(read.load("projects").select("id"))).isEqualTo("[7]");
    assertThat(failureOf(() -> read.load("workspaces")))
        .hasMessageContaining("'project_id' is missing");
  }

  @Test
  void aWorkspaceLists() {
    mixpanel.answer(reply("['pro']"));
    try (Workspace workspace =
        Workspace.builder().environment(home.environment()).options(mixpanel.connection()).open()) {
      assertThat(workspace.list("property_values", Map.of("property_name", "plan")).column("value"))
          .containsExactly("pro");
    }
  }

  @Test
  void aWorkspaceRefusesWhatIsNoListing() {
    try (Workspace workspace =
        Workspace.builder().environment(home.environment()).options(mixpanel.connection()).open()) {
      assertThat(failureOf(() -> workspace.list("events")))
          .hasMessageContainingAll("'events'", "event_names");
      assertThat(failureOf(() -> workspace.list("cohorts", Map.of("resource", "funnels"))))
          .hasMessageContaining("names another");
    }
  }

  private static ResponseDefinitionBuilder historyRefusal() {
    return reply("{'error':'Date range exceeds 90 days into the past'}").withStatus(403);
  }

  /** Takes options as {@code name=value}, with spaces between them. */
  private Dataset<Row> load(String listing, String options) {
    DataFrameReader read = mixpanel.read();
    Stream.of(options.split(" "))
        .filter(option -> !option.isEmpty())
        .map(option -> option.split("=", 2))
        .forEach(pair -> read.option(pair[0], pair[1]));
    return read.load(listing);
  }

  private static String rows(Dataset<Row> frame) {
    return frame.collectAsList().stream().map(Row::toString).collect(joining(" "));
  }
}
