package io.github.sparkmixpanel.cli.query;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.QueryKind;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Replies;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ReportCommandTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();

  @Test
  void aReportPrintsItsRowsForTheProjectOfTheFlag() {
    mixpanel.answer(Replies.reply("{'series':{'Buy':{'all':12}}}"));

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
  @EnumSource(QueryKind.class)
  void everyOptionHasAFlag(QueryKind kind) {
    String help = Run.of("query", Spelling.of(kind), "--help").out();

    assertThat(OptionGroup.flatten(kind.groups().stream()))
        .allSatisfy(option -> assertThat(help).contains("--" + option.name().replace('_', '-')));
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
  void aNegativeGroupIdAndALimitAreSent() {
    mixpanel.answer(Replies.reply("{'series':{}}"));
    String id = "-1405123841946871899";

    run("query", "insights", "--events=A", "--data-group-id", id, "--limit", "9").succeeded();
    run("query", "flow", "--event=A", "--data-group-id", id).succeeded();

    assertThat(mixpanel.requests().get(0).getBodyAsString())
        .contains("\"globalDataGroupId\":\"" + id + "\"", "{\"limit\":9}");
    assertThat(mixpanel.requests().get(1).getBodyAsString()).contains("\"data_group_id\":" + id);
    assertThat(run("query", "flow", "--event=A", "--data-group-id", "-0").failedWith(3))
        .contains("or a negative one");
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

  private Run run(String... arguments) {
    return Run.in(Run.environmentOf(mixpanel), arguments);
  }
}
