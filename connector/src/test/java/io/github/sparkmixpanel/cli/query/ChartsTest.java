package io.github.sparkmixpanel.cli.query;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.support.text.ControlCharacters;
import io.github.sparkmixpanel.support.text.TextWidth;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Replies;
import java.io.StringReader;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class ChartsTest {
  /** Stands for a name in a reply. */
  private static final String NAME = "#";

  private static final String FUNNEL =
      """
      {'count':{'1. #':{'all':3488},'2. Buy':{'all':2271}},
       'step_conv_ratio':{'1. #':{'all':1},'2. Buy':{'all':0.65109}},
       'overall_conv_ratio':{'1. #':{'all':1},'2. Buy':{'all':0.65109}},
       'avg_time':{'1. #':{'all':null},'2. Buy':{'all':178000.4}}}""";
  private static final String RETENTION =
      """
      {'2026-01-05':{'first':1200,'counts':[1200,300,12,0,0],'rates':[1,0.25,0.01,0,0]},
       '2026-01-12':{'first':8,'counts':[4],'rates':[0.5]}}""";
  private static final String PRO = "'segments':[{'label':'plan','value':'pro'}]";
  private static final String TREE =
      """
      {'trees':[{%s,'root':{'step':{'event':'Join'},'totalCount':100,'children':[
        {'step':{'event':'#'},'totalCount':50,'children':[{'step':{'event':'Buy'},'totalCount':25}]},
        {'step':{'event':'DROPOFF'},'totalCount':50}]}}]}"""
          .formatted(PRO);
  private static final String SANKEY =
      """
      {'steps':[{'nodes':[{'event':'Join','totalCount':8}]},
        {'nodes':[{'event':'Buy','totalCount':2},{'event':'#','totalCount':4}]}]}""";
  private static final String PATH =
      "{'flowSteps':[{'event':'Join','totalCount':6},{'event':'#','totalCount':3}]}";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  /** Every kind and mode, with the numbers and the names of columns that could trip a chart. */
  static Stream<Arguments> reports() {
    String days =
        "{'2026-01-01':1.7e308,'2026-01-02':null,'2026-01-03':-1.7e308,'2026-01-04':1e-300}";
    String hours = "{'2026-01-01T00:00:00+01:00':-999999999999999.9,'2026-01-01T01:00:00+01:00':4}";
    return Stream.of(
        Arguments.of("insights --events=A", series("{'#':" + days + ",'B':{'2026-01-02':0}}")),
        Arguments.of("insights --events=A", series("{'#':{'2026-01-01':4.9e-324,'2026-01-02':0}}")),
        Arguments.of("insights --events=A --unit=hour", series("{'#':" + hours + "}")),
        Arguments.of("insights --events=A --mode=table", series("{'#':{'all':3,'2026-01-01':-3}}")),
        Arguments.of(
            "insights --events=A --mode=total --group-by=date,count,period",
            series(
                "{'A':{'#':{'':{'x':{'all':-999999999999999.9},'y':{'all':0.001},'z':{'all':null}}}}}")),
        Arguments.of("funnel --steps=A,B --group-by=step", series("{'F':{'#':" + FUNNEL + "}}")),
        Arguments.of(
            "funnel --steps=A,B --mode=trends", series("{'F':{'2026-01-05':" + FUNNEL + "}}")),
        Arguments.of(
            "retention --born-event=A --return-event=B --group-by=rate --math=unique",
            series("{'R':{'#':" + RETENTION + "}}")),
        Arguments.of("flow --event=A --segments=event", SANKEY),
        Arguments.of("flow --event=A --mode=paths", "{'flows':[" + PATH + "]}"),
        Arguments.of("flow --event=A --mode=tree --segments=plan", TREE));
  }

  @ParameterizedTest
  @MethodSource("reports")
  void aChartFitsTheScreenAndNoNameMovesTheCursor(String flags, String reply) {
    answer(reply.replace(NAME, "\\u001b[2J\\n" + "购物车😀".repeat(30)));

    for (int width : new int[] {40, 57, 200}) {
      assertThat(screen(width, flags).lines())
          .anyMatch(line -> line.contains("\\u001"))
          .allMatch(line -> TextWidth.of(line) <= width && ControlCharacters.of(line).equals(line));
    }
  }

  @ParameterizedTest
  @MethodSource("reports")
  void aPageKeepsNamesAsText(String flags, String reply) throws Exception {
    String name = "</title><script>\"'{}&amp;";
    answer(reply.replace(NAME, name.replace("\"", "\\u0022").replace("'", "\\u0027")));

    String html = piped(flags + " --where=a='<script>' -f html");

    // Except for its <meta> tags, the page is also XML.
    Document page =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(html.replaceAll("<meta .*", ""))));
    assertThat(page.getElementsByTagName("script").getLength()).isZero();
    assertThat(html).containsPattern("class=.(plot|bars|grid)");
    assertThat(page.getDocumentElement().getTextContent()).contains(name);
    assertThat(page.getElementsByTagName("dl").item(0).getTextContent()).contains("<script>");
    assertThat(html).contains("default-src 'none'").doesNotContain("NaN", "http:", "https:");
  }

  @Test
  void aFunnelHasBarsAndATableInAnyLocale() {
    answer(series("{'F':" + FUNNEL.replace(NAME, "Join") + "}"));
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      assertThat(screen(70, "funnel --steps=Join,Buy --from=2026-01-01 --to=2026-01-31"))
          .isEqualTo(
              """
              Funnel: Join → Buy
              2026-01-01 to 2026-01-31, in the project's time zone

              1. Join  ███████████████████████████████████████████████  3,488   100%
              2. Buy   ██████████████████████████████▋                  2,271  65.1%

              step  event  count  of previous  of first  avg time  from start
              ----  -----  -----  -----------  --------  --------  ----------
                 1  Join   3,488         100%      100%
                 2  Buy    2,271        65.1%     65.1%     2d 1h
              """);
    } finally {
      Locale.setDefault(usual);
    }
  }

  @Test
  void retentionIsAShadedGrid() {
    answer(series("{'R':" + RETENTION + "}"));

    assertThat(screen(42, "retention --born-event=A --return-event=B"))
        .endsWith(
            """
            cohort       size        0        1
            2026-01-05  1,200  █  100%  ▒ 25.0%
            2026-01-12      8  ▓ 50.0%
            average         –  █>99.9%  ▒ 25.0%
            3 more weeks: -f table shows all
            """);
  }

  @Test
  void aFlowIsATree() {
    answer(TREE.replace(NAME, "Search"));

    assertThat(screen(42, "flow --event=Join --mode=tree --segments=plan"))
        .endsWith(
            """
            pro
            Join       ███████████████████  100   100%
            ├ Search   █████████▌            50  50.0%
            │ └ Buy    ████▊                 25  25.0%
            └ DROPOFF  █████████▌            50  50.0%
            """);
  }

  @Test
  void aSankeyHasNoEdgesAndOneScale() {
    answer(SANKEY.replace(NAME, "Search"));

    assertThat(screen(41, "flow --event=Join"))
        .endsWith(
            """
            Step 0
            Join    ████████████████████████████  8

            Step 1
            Search  ██████████████                4
            Buy     ███████                       2
            """);
  }

  @Test
  void pathsThatStartAlikeAreNotAddedUp() {
    answer("{'flows':[" + PATH.replace(NAME, "Buy") + "," + PATH.replace(NAME, "Leave") + "]}");

    assertThat(screen(80, "flow --event=Join --mode=paths").lines())
        .filteredOn(line -> line.matches("Join .* 6 +100%"))
        .hasSize(2);
  }

  @Test
  void theLargestSegmentsAreDrawnAndTheRestCounted() {
    answer(
        IntStream.rangeClosed(1, 30)
            .mapToObj(i -> "'s%s':{'2026-01-01':%s,'2026-01-02':1000}".formatted(i, 1000 + i))
            .collect(joining(",", "{'series':{'A':{", "}}}")));
    String flags = "insights --events=A --group-by=plan";

    assertThat(screen(80, flags))
        .contains(
            "● s30\n■ s29\n", "25 more lines: -f table shows all", "2026-01-01  1,030  1,029");
    assertThat(piped(flags + " -f html"))
        .contains("20 more lines")
        .satisfies(
            page ->
                assertThat(page.lines().filter(line -> line.startsWith("<tr><td"))).hasSize(60));
  }

  @Test
  void eachPeriodOfAComparisonKeepsItsDatesOnOneScale() {
    answer(
        """
        {'series':{'A':{'2026-01-08':90,'2026-01-09':100}},
         'time_comparison':{'series':{'A':{'2026-01-01':1,'2026-01-02':2}}}}""");

    assertThat(screen(80, "insights --events=A --time-comparison={\"relative\":\"week\"}"))
        .containsSubsequence(
            "current\n100 ┤", "2026-01-08   90", "comparison\n100 ┤", "2026-01-01  1");
  }

  @Test
  void colourIsOnlyForAScreenThatWantsIt() {
    answer(SANKEY);
    String plain = screen(80, "flow --event=A");

    assertThat(Run.onScreen(Run.environmentOf(mixpanel), "query", "flow", "--event=A").out())
        .contains("\033[34m█")
        .satisfies(colored -> assertThat(colored.replaceAll("\033\\[\\d+m", "")).isEqualTo(plain));
    assertThat(piped("flow --event=A -f chart")).isEqualTo(plain);
  }

  @Test
  void theProjectsTodayIsMarkedWhenUtcIsADayAhead() {
    LocalDate today = LocalDate.now(ZoneOffset.UTC).minusDays(1);
    answer(
        "{'date_range':{'from_date':'%1$s','to_date':'%2$s'},'series':{'A':{'%1$s':100,'%2$s':3}}}"
            .formatted(today.minusDays(1), today));

    assertThat(screen(80, "insights --events=A --last=2"))
        .contains(today + " so far", today + "   3*")
        .doesNotContain("100*");
  }

  @Test
  void aMetricThatTheReplyLeavesOutIsWarnedOf() {
    answer(series("{'Buy [Total Events]':{'2026-01-01':1}}"));

    assertThat(
            Run.in(Run.environmentOf(mixpanel), "query", "insights", "--events=Buy,Bu")
                .succeeded()
                .err())
        .contains("'Bu' matched nothing");
  }

  @Test
  void aLastMonthThatTheDatesCutIsCalledPartial() {
    answer(series("{'A':{'2026-01-01':20,'2026-02-01':4}}"));

    assertThat(screen(120, "insights --events=A --unit=month --from=2026-01-01 --to=2026-02-05"))
        .contains("zone; the last month is partial");
  }

  @Test
  void aStepsFilterIsSaidOnATerminal() {
    answer(series("{'F':" + FUNNEL.replace(NAME, "Join") + "}"));

    assertThat(
            screen(120, "funnel --steps=[\"Join\",{\"event\":\"Buy\",\"filters\":\"amount>50\"}]"))
        .contains("Steps: Join, Buy where amount is greater than 50");
  }

  @Test
  void theBarsOfAPropertyHaveNoShareOfUsers() {
    answer(series("{'F':" + FUNNEL.replace(NAME, "Join") + "}"));

    assertThat(screen(70, "funnel --steps=Join,Buy --math=average --math-property=amount"))
        .contains("The average of amount at each step", "2,271\n");
  }

  @Test
  void aFirstMonthThatTheDatesCutIsCalledPartial() {
    answer(series("{'A':{'2026-01-01':4,'2026-02-01':20}}"));

    assertThat(screen(120, "insights --events=A --unit=month --from=2026-01-25 --to=2026-02-28"))
        .contains("the first month is partial");
  }

  @Test
  void todayIsMarkedAndNotJoinedToTheLine() {
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    answer(
        series(
            "{'A':{'%s':100,'%s':100,'%s':3}}"
                .formatted(today.minusDays(2), today.minusDays(1), today)));

    assertThat(screen(80, "insights --events=A"))
        .contains(today + " so far", today + "   3*", "* has not ended yet")
        .doesNotContain("100*");
    assertThat(piped("insights --events=A -f html"))
        .containsOnlyOnce("class='line dotted'")
        .containsOnlyOnce("class='hollow'");
  }

  @Test
  void theAverageWeighsFinishedBucketsByTheirCohortsSize() {
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    answer(
        series(
            "{'R':{'%s':{'first':30,'counts':[30],'rates':[1]},'%s':{'first':10,'counts':[0],'rates':[0]},'%s':{'first':50,'counts':[0],'rates':[0]}}}"
                .formatted(today.minusDays(9), today.minusDays(8), today)));

    assertThat(screen(80, "retention --born-event=A --return-event=B --retention-unit=day").lines())
        .anyMatch(line -> line.matches("average .*90\\.0%"))
        .anyMatch(line -> line.matches(today + " .* 0%\\*"));
  }

  @Test
  void aPageSaysWhatItShowsAndWhereFrom() {
    answer(series("{'F':" + FUNNEL.replace(NAME, "Join") + "}"));

    String page =
        Run.in(
                Run.environmentOf(mixpanel),
                "query",
                "funnel",
                "--steps=[\"Join\", {\"event\":\"Buy\",\"filters\":\"amount > 5 OR gift\"}]",
                "--where=plan IN ('pro', 'team') AND user.city != 'Oslo'",
                "-f=html")
            .succeeded()
            .out();

    assertThat(page)
        .contains(
            "<h1>Funnel: Join → Buy</h1>",
            "Computed by Mixpanel from project " + mixpanel.project(),
            "<dd>Join, Buy where amount is greater than 5 or gift is true</dd>",
            "<dd>plan is pro or team and the user&#39;s city is not Oslo</dd>");
  }

  @Test
  void uncommonEventsHaveAPlainName() {
    answer(SANKEY.replace(NAME, "$mp_uncommon_flows_events"));

    assertThat(piped("flow --event=Join -f html")).contains("Other events").doesNotContain("$mp_");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "funnel --steps=A,Purchse|{'F':{'count':{'1. A':{'all':5},'2. Purchse':{'all':0}}}}|The step 'Purchse' matched nothing",
        "insights --events=A --mode=total --group-by=plna|{'A':{'undefined':{'all':5}}}|The property 'plna' matched nothing"
      })
  void aNameThatMatchedNothingIsWarnedOfOnThePageToo(String flags, String metrics, String warning) {
    answer(series(metrics));

    Run run =
        Run.in(Run.environmentOf(mixpanel), ("query " + flags + " -f html").split(" ")).succeeded();

    assertThat(run.err()).contains(warning);
    assertThat(run.out()).contains(warning.replace("'", "&#39;"));
  }

  @Test
  void noRowsAreSaidSo() {
    answer(series("{}"));

    assertThat(screen(80, "funnel --steps=A,B")).endsWith("\nNo rows.\n");
    assertThat(piped("funnel --steps=A,B -f html")).contains("No rows.");
  }

  private static String series(String metrics) {
    return "{'series':" + metrics + "}";
  }

  private void answer(String reply) {
    mixpanel.answer(Replies.reply(reply));
  }

  private String screen(int width, String flags) {
    Map<String, String> environment = new HashMap<>(Run.environmentOf(mixpanel));
    environment.putAll(Map.of("COLUMNS", Integer.toString(width), "NO_COLOR", "1"));
    return Run.onScreen(environment, ("query " + flags).split(" ")).succeeded().out();
  }

  private String piped(String flags) {
    return Run.in(Run.environmentOf(mixpanel), ("query " + flags).split(" ")).succeeded().out();
  }
}
