package io.github.sparkmixpanel.cli.query;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.QueryKind;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Replies;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportCommandTest {
  private static final String TWELVE = "{'series':{'Buy':{'all':12}}}";

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  @Test
  void aReportPrintsItsRowsForTheProjectOfTheFlag() {
    mixpanel.answer(Replies.reply(TWELVE));

    Map<String, String> environment = new HashMap<>(Run.environmentOf(mixpanel));
    environment.remove("MP_PROJECT_ID");

    Run run =
        Run.in(
                environment,
                "-p",
                "77",
                "query",
                "insights",
                "--events",
                "Buy",
                "--mode",
                "total",
                "-f",
                "csv")
            .succeeded();

    assertThat(run.out()).hasLineCount(2).endsWith("\nBuy,12.0\n");
    assertThat(Json.parse(mixpanel.requests().get(0).getBodyAsString()).get("project_id").asLong())
        .isEqualTo(77);
  }

  @ParameterizedTest
  @EnumSource(names = "SESSIONS", mode = EnumSource.Mode.EXCLUDE)
  void everyOptionHasAFlag(QueryKind kind) {
    String help = Run.of("query", Spelling.of(kind), "--help").out();

    assertThat(OptionGroup.flatten(kind.groups().stream()))
        .allSatisfy(
            option ->
                assertThat(help)
                    .contains(
                        EngineFlags.TABLES.getOrDefault(
                            option, "--" + option.name().replace('_', '-'))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "insights --events A --cumulative --from 2025-01-01 | {'resource':'insights','events':'A','cumulative':'true','from_date':'2025-01-01'}",
        "funnel --steps A,B --conversion-window 3 | {'resource':'funnel','steps':'A,B','conversion_window':'3'}",
        "retention --born-event A --return-event B | {'resource':'retention','born_event':'A','return_event':'B'}",
        "flow --event A --hidden-events B,C | {'resource':'flow','event':'A','hidden_events':'B,C'}"
      })
  void aDryRunPrintsTheBookmarkAndSendsNothing(String flags, String options) {
    Map<String, String> same =
        Replies.json(options)
            .propertyStream()
            .collect(toMap(Map.Entry::getKey, entry -> entry.getValue().asString()));

    assertThat(run(("query " + flags + " --dry-run").split(" ")).succeeded().out())
        .isEqualTo(Query.fromOptions(same).toBookmarkJson() + "\n");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aNegativeGroupIdIsSent() {
    mixpanel.answer(Replies.reply("{'series':{}}"));
    String id = "-1405123841946871899";
    run("query", "insights", "--events=A", "--data-group-id", id).succeeded();
    run("query", "flow", "--event=A", "--data-group-id", id).succeeded();

    assertThat(mixpanel.requests().get(0).getBodyAsString())
        .contains("\"globalDataGroupId\":\"" + id + "\"");
    assertThat(mixpanel.requests().get(1).getBodyAsString()).contains("\"data_group_id\":" + id);
  }

  @Test
  void aGroupIdOfZeroIsRefused() {
    assertThat(run("query", "flow", "--event=A", "--data-group-id", "-0").failedWith(3))
        .contains("or a negative one");
  }

  @Test
  void aLimitIsSent() {
    mixpanel.answer(Replies.reply("{'series':{}}"));
    run("query", "insights", "--events=A", "--limit", "9").succeeded();

    assertThat(mixpanel.requests().get(0).getBodyAsString()).contains("{\"limit\":9}");
  }

  @Test
  void allFaultsComeAtOnceAndNameFlags() {
    assertThat(run("query", "funnel", "--conversion-window", "from_date").failedWith(3))
        .contains("--steps is not set", "--conversion-window is 'from_date'");
  }

  @ParameterizedTest
  @CsvSource({"401, 2", "400, 3", "403, 3", "404, 3", "429, 5", "500, 1"})
  void aRefusalDecidesTheExitCode(int status, int exitCode) {
    mixpanel.answer(status(status));

    Run run =
        run(
            "query",
            "insights",
            "--events",
            "Buy",
            "--max-retries",
            "0",
            "--max-rate-limit-wait",
            "0s");

    assertThat(run.failedWith(exitCode)).contains("Error: ").doesNotContain(MockMixpanel.SECRET);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void aBadVariableIsNotAUsageError() {
    Map<String, String> environment = new HashMap<>(Run.environmentOf(mixpanel));
    environment.put("MP_REGION", "mars");

    assertThat(Run.in(environment, "query", "insights", "--events", "Buy").failedWith(1))
        .contains("'mars'");
  }

  @Test
  void aReportIsSavedAfterItHasRun() {
    mixpanel.answer(Replies.reply(TWELVE), created(7), created(42), created(7));

    Run run = run("query", "insights", "--events=Buy", "--mode=total", "--save=Sales").succeeded();

    assertThat(run.json().get(0).get("count").asInt()).isEqualTo(12);
    assertThat(run.err()).isEqualTo("Saved 'Sales' as report 42, on dashboard 7.\n");
    assertThat(mixpanel.requests().get(2).getBodyAsString()).contains("\"name\":\"Sales\"", "Buy");
  }

  @Test
  void aQuietRunStillGivesTheSavedId() {
    mixpanel.answer(Replies.reply(TWELVE), created(7), created(42), created(7));

    assertThat(
            run("--quiet", "query", "insights", "--events=Buy", "--mode=total", "--save=Sales")
                .succeeded()
                .err())
        .contains("report 42");
  }

  @Test
  void aFailedSaveStillPrintsTheResult() {
    mixpanel.answer(Replies.reply(TWELVE), status(403));

    Run run = run("query", "insights", "--events=Buy", "--mode=total", "--save=Sales");

    assertThat(run.failedWith(3)).contains("the report 'Sales'");
    assertThat(run.json().get(0).get("count").asInt()).isEqualTo(12);
  }

  @Test
  void aFailedReportIsNotSaved() {
    mixpanel.answer(status(400));

    run("query", "insights", "--events=Buy", "--save=Sales").failedWith(3);

    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aSaveThatCannotWorkIsRefusedBeforeAnyRequest() {
    assertThat(run("query", "flow", "--event=A", "--save", " ").failedWith(3))
        .contains("--save is blank");
    assertThat(run("query", "flow", "--event=A", "--save=B", "--dry-run").failedWith(3))
        .contains("--dry-run", "--save");
    assertThat(mixpanel.requests()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "insights --events=A",
        "funnel --steps=A,B",
        "retention --born-event=A --return-event=B",
        "flow --event=A",
        "flow --event=A --mode=tree"
      })
  void anEmptyResultSaysHowToListTheEvents(String flags) {
    mixpanel.answer(Replies.reply("{'series':{}}"));

    Run run = run(("--quiet query " + flags).split(" ")).succeeded();

    assertThat(run.out()).isEqualTo("[]\n");
    assertThat(run.err())
        .startsWith("Warning: Nothing matched.")
        .contains("'mp-spark inspect events'");
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void soDoesOneOfZerosAndNulls() {
    mixpanel.answer(Replies.reply("{'series':{'A':{'2026-01-01':0,'2026-01-02':null}}}"));

    assertThat(run("query", "insights", "--events=A").succeeded().err())
        .contains("Every value is 0 or null", "'mp-spark inspect events'");
  }

  @ParameterizedTest
  @CsvSource({
    "6, month, 6 months",
    "1, quarter, 1 quarter",
    "12, week, 12 weeks",
    "28, week,",
    "90, month,",
    "6 days, month,",
    "6 months, month,",
    "6, day,"
  })
  void aBareLastThatLikelyCountsTheUnitGetsAHint(String last, String unit, @Nullable String meant) {
    String err =
        run("query", "insights", "--events=A", "--last", last, "--unit", unit, "--dry-run")
            .succeeded()
            .err();

    assertThat(err).matches(meant == null ? "" : ".* give --last '" + meant + "'.\n");
  }

  @Test
  void everyPlainFormatIsTheSameOnAScreenAndInAPipe() {
    mixpanel.answer(Replies.reply(TWELVE));

    for (String format :
        Lists.plus(
            Lists.map(List.of(OutputFormat.values()), Spelling::of), List.of("text", "plain"))) {
      String[] arguments = {"query", "insights", "--events=Buy", "--mode=total", "-f", format};
      assertThat(Run.onScreen(Run.environmentOf(mixpanel), arguments).succeeded())
          .isEqualTo(run(arguments))
          .satisfies(run -> assertThat(run.out()).contains("12.0"));
    }
  }

  @Test
  void rawKeepsAFormulaInCsv() {
    mixpanel.answer(Replies.reply("{'series':{'=1+1':{'all':12}}}"));
    String flags = "query insights --events=A --mode=total -f csv";

    assertThat(run(flags.split(" ")).out()).contains("'=1+1");
    assertThat(run((flags + " --raw").split(" ")).out()).endsWith("\n=1+1,12.0\n");
  }

  private static ResponseDefinitionBuilder created(long id) {
    return Replies.reply("{'status':'ok','results':{'id':" + id + "}}");
  }

  private Run run(String... arguments) {
    return Run.in(Run.environmentOf(mixpanel), arguments);
  }
}
