package io.github.sparkmixpanel.cli.query;

import static com.github.tomakehurst.wiremock.client.WireMock.badRequest;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.testing.DailyEvents;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Sparks;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Reports that the command computes in Spark. */
class ComputedCommandTest {
  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;

  @BeforeEach
  void startSpark() {
    Sparks.spark();
    mixpanel.answer(DailyEvents::answer);
  }

  @Test
  void aTableNeedsNoLogin() {
    List<String> buys = buysOfAFetchedTable();
    Run held = offline(buys, "--to", "2025-01-02", "-f", "csv").succeeded();

    assertThat(held.out().lines())
        .containsExactly(
            "date,event,count",
            "2025-01-01,Buy [Total Events],1.0",
            "2025-01-02,Buy [Total Events],1.0");
    assertThat(held.err()).isEmpty();
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aTablesMissingDaysAreWarnedOf() {
    List<String> buys = buysOfAFetchedTable();
    Run beyond = offline(buys, "--to", "2025-01-05", "-f", "chart").succeeded();

    assertThat(beyond.out()).contains("Buy [Total Events]");
    assertThat(beyond.err()).contains("3 days between 2025-01-03 and 2025-01-05");
  }

  @Test
  void aMissingTableOfProfilesIsNamed() {
    List<String> buys = buysOfAFetchedTable();

    assertThat(offline(buys, "--where", "user.plan = 'pro'").failedWith(3))
        .contains("--where", "--profiles-table", "--engine");
    assertThat(offline(buys, "--profiles-table", "people").failedWith(1)).contains("people");
  }

  @Test
  void theSparkEngineReadsTheExport() {
    Run buys =
        online(
            "query",
            "insights",
            "--events",
            "Buy",
            "--engine",
            "spark",
            "--from",
            "2025-01-01",
            "--to",
            "2025-01-03",
            "--mode",
            "total");

    assertThat(buys.succeeded().json().at("/0/count").asDouble()).isEqualTo(3);
    assertThat(DailyEvents.requested(mixpanel)).containsExactly("2025-01-01 to 2025-01-03");
  }

  @Test
  void flagsThatWouldDoNothingAreRefused() {
    List<String> funnel = List.of("query", "funnel", "--steps", "A,B");

    assertThat(offline(funnel, "--path", folder + "/shop.db").failedWith(3)).contains("--table");
    assertThat(offline(funnel, "--cache-dir", "" + folder).failedWith(3))
        .contains("--engine spark");
    assertThat(
            offline(funnel, "--table", "events", "--detail", "users", "-f", "html").failedWith(3))
        .contains("no chart");
  }

  @Test
  void theCheckShowsWhereTheEnginesDifferAndNamesTheRule() {
    String series =
        "{'headers':['$metric'],'series':{'Buy':{'2025-01-01T00:00:00Z':1,'2025-01-02T00:00:00Z':4,'2025-01-03T00:00:00Z':1}}}";
    mixpanel.answer(
        request ->
            request.getUrl().contains("export")
                ? DailyEvents.answer(request)
                : request.getBodyAsString().contains("\"math\":\"total\"")
                    ? Exports.reply(Exports.json(series))
                    : badRequest());

    Run check = online("check", "--reports", "--date", "2025-01-03", "-f", "json");

    assertThat(check.failedWith(1)).contains("2 exports and 7 queries", "counting.md");
    assertThat(check.json().get(0).toString())
        .contains(
            "totals",
            "1 of 3 counts differ; 2025-01-02 is 4 in Mixpanel and 1 in Spark",
            "copies count once");
    assertThat(check.json().at("/1/verdict").asString()).isEqualTo("could not tell");
    assertThat(mixpanel.requests())
        .filteredOn(request -> request.getUrl().contains("export"))
        .hasSize(2);
  }

  private Run online(String... arguments) {
    return Run.in(Run.environmentOf(mixpanel), arguments);
  }

  private static Run offline(List<String> command, String... more) {
    return Run.of(Lists.plus(command, List.of(more)).toArray(String[]::new));
  }

  /** Fetches two days, and returns the arguments of a report on them. */
  private List<String> buysOfAFetchedTable() {
    String file = folder + "/shop.db";
    online("fetch", "events", "--from", "2025-01-01", "--to", "2025-01-02", "--path", file)
        .succeeded();
    return List.of(
        "query",
        "insights",
        "--events",
        "Buy",
        "--table",
        "events",
        "--path",
        file,
        "--from",
        "2025-01-01");
  }
}
