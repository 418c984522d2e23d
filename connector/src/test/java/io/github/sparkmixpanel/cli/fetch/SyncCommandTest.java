package io.github.sparkmixpanel.cli.fetch;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.testing.DailyEvents;
import io.github.sparkmixpanel.testing.DuckDbFiles;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.LockHolder;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Replies;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class SyncCommandTest {
  private static final LocalDate TODAY = LocalDate.now(ZoneOffset.UTC);

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void useTheSharedSpark() {
    Sparks.spark();
    file = folder.resolve("shop.db");
    mixpanel.answer(DailyEvents::answer);
  }

  @Test
  void aDryRunOnlyPrintsThePlan() {
    Run dry = run("sync", "--from", TODAY.minusDays(9).toString(), "--dry-run").succeeded();

    assertThat(dry.json().get("days").asInt()).isEqualTo(10);
    assertThat(dry.json().get("requests").asInt()).isEqualTo(2);
    assertThat(dry.json().get("chunks").get(0).asString())
        .isEqualTo(TODAY.minusDays(9) + " to " + TODAY.minusDays(3));
    assertThat(file).doesNotExist();
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void aRefusedFilterIsNotAdvisedAgain() {
    mixpanel.answer(Replies.reply("{'error':'cannot parse where'}").withStatus(400));

    Run refused = run("sync", "--from=today", "--where=plan = 'pro'");

    assertThat(refused.err()).contains("Correct --where").doesNotContain("To go on");
  }

  @Test
  void aDryRunOnAScreenListsItsChunks() {
    assertThat(
            Run.onScreen(
                    Run.environmentOf(mixpanel),
                    "sync",
                    "--from=9 days ago",
                    "--dry-run",
                    "--path=" + file)
                .out())
        .contains(
            "\nrequests   2\nchunks     " + TODAY.minusDays(9),
            "\n           " + TODAY.minusDays(2) + " to ");
  }

  @Test
  void aBadFirstRunLeavesNothingBehind() {
    assertThat(run("sync").failedWith(3)).contains("needs its first day: set --from");
    assertThat(run("sync", "--from=2999-01-01").failedWith(3)).contains("--from is '2999-01-01'");
    assertThat(run("sync", "profiles", "--profiles").failedWith(3)).contains("name another table");
    assertThat(file).doesNotExist();
    assertThat(mixpanel.requests()).isEmpty();
  }

  @Test
  void afterARateLimitThePrintedCommandGoesOn() throws IOException {
    mixpanel.answer(
        request -> mixpanel.requests().size() == 1 ? DailyEvents.answer(request) : status(429));
    Run limited =
        run(
            "sync",
            "to_date",
            "--from",
            "20 days ago",
            "--profiles",
            "--workers=1",
            "--max-rate-limit-wait=0s");
    assertThat(limited.failedWith(5))
        .contains("and 1 more", "raise --max-rate-limit-wait", "profiles: ");
    assertThat(mixpanel.requests()).hasSize(3);
    assertThat(limited.json().get("rows").asInt()).isEqualTo(14);

    mixpanel.answer(
        request ->
            request.getUrl().contains("engage")
                ? Replies.reply(
                    "{'session_id':'s','page_size':9,'total':1,'results':[{'$distinct_id':'u','$properties':{}}]}")
                : DailyEvents.answer(request));
    Run next = runTheAdviceOf(limited);

    assertThat(next.json().get("requests").asInt()).isEqualTo(3);
    assertThat(next.json().get("profiles").asInt()).isOne();
    assertThat(DuckDbFiles.query(file, "SELECT count(*) FROM to_date")).containsExactly("42");
  }

  @Test
  void aMistypedNameIsWarnedOfAndCanBeGivenAgainWhileTheTableIsEmpty() {
    assertThat(run("sync", "--from=today", "-e", "Biy").succeeded().err())
        .contains("Nothing matched", "mp-spark inspect events");
    assertThat(run("sync", "-e", "Buy, Veiw").succeeded().err())
        .contains("No event matched 'Veiw'.");
    assertThat(run("sync", "-e", "View").failedWith(3)).contains("--events is", "was filled with");
  }

  @Test
  void theDaysThatNoFetchCoveredAreShownAsGaps() {
    run("fetch", "events", "--from=2026-01-01", "--to=2026-01-02").succeeded();
    run("fetch", "events", "--last=2", "--to=2026-03-31", "--append").succeeded();
    String gaps = "[\"2026-01-03 to 2026-03-29\"]";

    assertThat(run("inspect", "tables").json().at("/0/gaps")).hasToString(gaps);
    // A file of mixpanel_data has no log.
    DuckDbFiles.query(file, "DROP TABLE _spark_mixpanel");
    assertThat(run("inspect", "tables").json().at("/0/gaps")).hasToString(gaps);
  }

  @Test
  void aHeldDayFailsWithTheCommandThatReleasesIt() throws IOException {
    run("sync", "--from=yesterday").succeeded();
    mixpanel.answer(Exports.reply(""));

    Run held = run("sync");

    assertThat(held.failedWith(1)).contains("lacks 4 of the table's 4 events", "--allow-deletes");
    assertThat(run("inspect", "tables").json().at("/0/held_days"))
        .isEqualTo(held.json().get("held_days"))
        .hasSize(1);
    assertThat(runTheAdviceOf(held).json().get("removed").asInt()).isEqualTo(4);
  }

  @Test
  void inspectAgreesOnArchivedDays() {
    run("sync", "--from=10 days ago", "--lookback-days=0").succeeded();
    mixpanel.answer(
        request ->
            MockMixpanel.parameter(request, "to_date").equals(TODAY.toString())
                ? DailyEvents.answer(request)
                : Exports.reply(""));

    JsonNode result = run("sync").succeeded().json();

    JsonNode table = run("inspect", "tables").json().get(0);
    assertThat(table.get("archived_days")).isEqualTo(result.get("archived_days")).hasSize(1);
    assertThat(table.get("oldest_check")).isEqualTo(result.get("oldest_check"));
    assertThat(table.get("row_count").asInt()).isEqualTo(22);
  }

  @Test
  void aDayThatHasNotBegunFailsWithACommandThatWorks() throws IOException {
    mixpanel.answer(
        request ->
            MockMixpanel.parameter(request, "to_date").equals(TODAY.toString())
                ? status(400).withBody("{\"error\":\"to_date cannot be later than today\"}")
                : DailyEvents.answer(request));

    Run refused = run("sync", "--from=2 days ago");

    assertThat(refused.err()).contains("--to").doesNotContain("timezone");
    assertThat(runTheAdviceOf(refused).json().get("added").asInt()).isEqualTo(4);
  }

  @Test
  void aLaterFirstDayGivesUpTheDaysThatWereNeverRead() {
    mixpanel.answer(status(400));
    assertThat(run("sync", "--from=9 days ago").json().get("failed")).hasSize(2);
    mixpanel.answer(DailyEvents::answer);

    JsonNode result = run("sync", "--from=2 days ago").succeeded().json();

    assertThat(result.get("days").asInt()).isEqualTo(3);
    assertThat(run("inspect", "tables").json().at("/0/gaps")).isEmpty();
  }

  @Test
  void aSyncSaysForWhoseLockItWaits() throws IOException {
    try (LockHolder other = new LockHolder(file)) {
      assertThat(run("sync", "--from=today", "--lock-timeout=1s").err())
          .containsPattern("Waiting up to 1s for .*java \\(PID \\d+\\)");
    }
  }

  @Test
  void aSyncWaitsForALockByDefault() throws IOException {
    try (LockHolder other = new LockHolder(file)) {
      CompletableFuture.runAsync(
          other::close, CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS));

      assertThat(run("sync", "--from=today").succeeded().json().get("added").asInt()).isEqualTo(2);
    }
  }

  @Test
  void theBarNamesEachPhase() {
    assertThat(
            Run.withInput(
                    Run.environmentOf(mixpanel), "", true, "sync", "--from=today", "--path=" + file)
                .succeeded()
                .err())
        .containsSubsequence("checking", "starting Spark", "asking Mixpanel");
  }

  @Test
  void aReadersLockIsFoundBeforeSparkStarts() {
    run("sync", "--from=today").succeeded();

    try (Workspace reader = Workspace.builder().path(file).readOnly().open()) {
      reader.tables();
      Run run =
          Run.withInput(
              Run.environmentOf(mixpanel), "", true, "sync", "--lock-timeout=0s", "--path=" + file);

      assertThat(run.failedWith(1)).contains("is locked").doesNotContain("starting Spark");
    }
  }

  @Test
  void aReportNamesWhatASyncedTableLacks() {
    run("sync", "--from=today", "--events=Buy").succeeded();

    assertThat(
            run(
                    "query",
                    "insights",
                    "--table=events",
                    "--events={\"event\":\"Buy\",\"first_time\":true}")
                .succeeded()
                .err())
        .contains("which the table events lacks", "first time since then", "filled with a filter");
  }

  private Run runTheAdviceOf(Run failed) throws IOException {
    List<String> lines = failed.err().lines().toList();
    return Run.in(Run.environmentOf(mixpanel), Run.argumentsOf(lines.get(lines.size() - 1).strip()))
        .succeeded();
  }

  private Run run(String... arguments) {
    return Run.in(
        Run.environmentOf(mixpanel),
        Stream.concat(Stream.of(arguments), Stream.of("--path=" + file)).toArray(String[]::new));
  }
}
