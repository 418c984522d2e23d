package io.github.sparkmixpanel.spark.read.report;

import static com.github.tomakehurst.wiremock.client.WireMock.notFound;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.temporaryRedirect;
import static io.github.sparkmixpanel.testing.Replies.json;
import static io.github.sparkmixpanel.testing.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.Logs;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.util.List;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these URLs, PID stands for the mock's project. Every request goes to the mock. */
class ReportUrlTest {
  private static final String APP = "https://mixpanel.com/project/PID/app/";
  private static final String SLUG = "EBrV5bW2u9Mw";
  private static final String BY_SLUG = "/api/app/projects/PID/bookmark-urls/" + SLUG + "/";
  private static final String BY_ID = "/api/app/projects/PID/bookmarks/12?v=2";
  private static final String QUERY = "/api/query/insights?project_id=PID";
  private static final String SHORT = "https://mixpanel.com/s/AbC-1";
  private static final String BOOKMARK = "{'sections':{'show':[1]}}";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @RegisterExtension final MockMixpanel elsewhere = new MockMixpanel();
  @RegisterExtension final Logs logs = new Logs();

  @ParameterizedTest
  @CsvSource({
    SLUG + "," + BY_SLUG,
    APP + "insights#" + SLUG + "," + BY_SLUG,
    APP + "insights/?utm=a%23" + SLUG + "/?from=chat," + BY_SLUG,
    APP + "boards#id=5&edited-bookmark=" + SLUG + "," + BY_SLUG,
    APP + "insights#report/12," + BY_ID,
    APP + "funnels#view/12/my-title/," + BY_ID,
    "MixPanel.com:443/report/PID/insights#segmentation-report/12," + BY_ID,
    "http://mixpanel.org/project/PID/app/retention#report/12," + BY_ID
  })
  void eachFormOfUrlIsLookedUpAndRunOnlyWhenRowsAreNeeded(String url, String lookUp) {
    mixpanel.answer(found("insights", BOOKMARK), total(7));

    Dataset<Row> report = read(url).load("saved_report");
    assertThat(Sparks.plan(report)).contains("1 request, after 1 look-up");
    assertThat(mixpanel.requests()).isEmpty();

    assertThat(Sparks.<Double>column(report, "count")).containsExactly(7.0);
    assertThat(urls()).containsExactly(lookUp, QUERY);
    assertThat(Json.parse(mixpanel.requests().get(1).getBodyAsString()).get("bookmark"))
        .isEqualTo(json(BOOKMARK));
  }

  @Test
  void aReportThatWasEditedRunsAsItIsNow() {
    String edited = "{'sections':{'show':[2]}}";
    mixpanel.answer(found("funnels", BOOKMARK), total(7), found("funnels", edited), total(8));

    assertThat(counts(read(APP + "funnels#view/12"))).containsExactly(7.0);
    assertThat(counts(read(APP + "funnels#view/12"))).containsExactly(8.0);
    assertThat(mixpanel.requests().get(3).getBodyAsString()).contains("[2]");
  }

  @Test
  void theUrlsWorkspaceScopesTheQuery() {
    mixpanel.answer(found("insights", BOOKMARK), total(7));

    counts(read("https://mixpanel.com/project/PID/view/75/app/insights#" + SLUG));

    assertThat(mixpanel.parameters("workspace_id")).containsExactly(null, "75");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "https://eu.mixpanel.com/project/PID/app/insights#report/12 | set region to eu",
        "https://in.mixpanel.com/s/abc | set region to in",
        "https://mixpanel.com/project/3/app/insights#report/12 | set project_id to 3",
        "https://mixpanel.com/project/PID/view/76/app/insights#report/12 | set workspace_id to 76",
        "https://mixpanel.com.invalid/project/PID/app/insights#report/12 | use a URL on mixpanel.com",
        "https://mixpanel.com@127.0.0.1/project/PID/app/insights#report/12 | use a report's URL",
        "https://mixpanel.com/s/../api | use a report's URL",
        APP + "insights#report/99999999999999999999 | it names no report",
        APP + "insights | with the part after #",
        APP + "insights#~(sections~()) | an old form of URL",
        APP + "boards#id=5 | that is a board"
      })
  void aUrlThatCannotBeRunIsRefusedAtLoad(String url, String fix) {
    assertThatThrownBy(() -> read(url).option("workspace_id", 75).load("saved_report"))
        .isInstanceOf(ConfigException.class)
        .hasMessageStartingWith("Option 'report_url' is ")
        .hasMessageContaining(fix);
    assertThat(mixpanel.requests()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {APP + "insights#" + SLUG, "/project/PID/app/insights#" + SLUG})
  void aShortLinkRedirectsByAHeaderOrByAScript(String target) {
    String script =
        "<script>window.location.href = \"%s\";</script>"
            .formatted(own(target).replace("/", "\\/"));
    for (ResponseDefinitionBuilder page : List.of(temporaryRedirect(own(target)), ok(script))) {
      mixpanel.answer(page, found("insights", BOOKMARK), total(7));

      assertThat(counts(read(SHORT))).containsExactly(7.0);
      assertThat(urls()).endsWith("/s/AbC-1", BY_SLUG, QUERY);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ELSEWHERE/project/PID/app/insights#report/12 | use a URL on mixpanel.com",
        "https://mixpanel.com/project/3/app/insights#report/12 | set project_id to 3",
        "/login?next=x | leads to 'https://mixpanel.com/login'; open it in a browser",
        "/s/other | open it in a browser"
      })
  void aShortLinkIsNeverFollowed(String target, String fix) {
    mixpanel.answer(temporaryRedirect(own(target).replace("ELSEWHERE", elsewhere.url())));

    assertThat(Sparks.failureOf(() -> counts(read(SHORT)))).hasMessageContaining(fix);
    assertThat(urls()).containsExactly("/s/AbC-1");
    assertThat(elsewhere.requests()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "saved_report | flows | {'steps':[]} | load(\"saved_flow\")",
        "saved_flow | retention | {'sections':{}} | load(\"saved_report\")",
        "saved_flow | flows | {'chartType':'top-paths'} | set flow_mode to paths",
        "saved_report | launch-analysis | {'a':1} | its type is 'launch-analysis'",
        "saved_report | insights | null | expected the report's definition"
      })
  void aReportOfAnotherKindSpendsNoQuery(
      String resource, String type, String bookmark, String fix) {
    mixpanel.answer(found(type, bookmark));

    assertThat(Sparks.failureOf(() -> read(SLUG).load(resource).collectAsList()))
        .hasMessageContaining(fix);
    assertThat(urls()).containsExactly(BY_SLUG);
  }

  @Test
  void aFlowGivesTheColumnsOfItsMode() {
    mixpanel.answer(
        found("flows", "{'chartType':'top-paths'}"),
        reply("{'flows':[{'flowSteps':[{'event':'Buy','totalCount':3}]}]}"));

    Dataset<Row> paths =
        read(APP + "flows#report/12").option("flow_mode", "paths").load("saved_flow");

    assertThat(paths.toJSON().first()).contains("\"path_index\":0", "\"count\":3");
    assertThat(mixpanel.requests().get(1).getBodyAsString()).contains("flows_top_paths");
  }

  @Test
  void changesThatOnlyTheUrlHoldsAreWarnedOf() {
    mixpanel.answer(found("insights", BOOKMARK), total(7));

    counts(read(APP + "insights#report/12/title/~(a~'b/c?)"));

    assertThat(logs.lines()).anyMatch(line -> line.contains("runs without the changes"));
  }

  @Test
  void anUnknownReportSaysWhatToCheck() {
    mixpanel.answer(notFound());

    assertThat(Sparks.failureOf(() -> counts(read(SLUG))))
        .hasMessageContaining("no report for the option 'report_url'");
  }

  @Test
  void theAppApiMayHaveAnAddressOfItsOwn() {
    elsewhere.answer(found("insights", BOOKMARK));
    mixpanel.answer(total(7));

    assertThat(counts(read(SLUG).option("app_base_url", elsewhere.url()))).containsExactly(7.0);
    assertThat(urls()).containsExactly(QUERY);
  }

  private DataFrameReader read(String url) {
    return mixpanel.read().option("report_url", own(url));
  }

  private String own(String url) {
    return url.replace("PID", "" + mixpanel.project());
  }

  private List<String> urls() {
    return mixpanel.requests().stream()
        .map(LoggedRequest::getUrl)
        .map(url -> url.replace("" + mixpanel.project(), "PID"))
        .toList();
  }

  private static List<Double> counts(DataFrameReader reader) {
    return Sparks.column(reader.load("saved_report"), "count");
  }

  private static ResponseDefinitionBuilder found(String type, String bookmark) {
    return reply("{'status':'ok','results':{'type':'%s','params':%s}}".formatted(type, bookmark));
  }

  private static ResponseDefinitionBuilder total(int count) {
    return reply("{'headers':['$metric'],'series':{'Buy':{'all':%s}}}".formatted(count));
  }
}
