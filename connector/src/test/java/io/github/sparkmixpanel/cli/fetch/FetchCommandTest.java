package io.github.sparkmixpanel.cli.fetch;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.cli.Run;
import io.github.sparkmixpanel.cli.output.Terminal;
import io.github.sparkmixpanel.store.DatabasePaths;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.testing.DuckDbFiles;
import io.github.sparkmixpanel.testing.Exports;
import io.github.sparkmixpanel.testing.MockMixpanel;
import io.github.sparkmixpanel.testing.Replies;
import io.github.sparkmixpanel.testing.Sparks;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class FetchCommandTest {
  private static final List<String> FOUR_DAYS =
      List.of(
          "fetch",
          "events",
          "--from=2026-01-01",
          "--to=2026-01-04",
          "--chunk-days=1",
          "--max-retries=0");

  @RegisterExtension final MockMixpanel mixpanel = new MockMixpanel();
  @TempDir Path folder;
  private Path file;
  private Map<String, String> environment;

  @BeforeEach
  void useTheSharedSpark() {
    Sparks.spark();
    environment = new HashMap<>(Run.environmentOf(mixpanel));
    file = folder.resolve("Ann's shop.db");
    answerEachDayExcept("none");
  }

  @Test
  void aFetchPrintsWhatItStored() {
    Run run = fetchDays("--parallel", "--workers=2", "--batch-size=100").succeeded();

    assertThat(((ObjectNode) run.json()).without("duration_seconds"))
        .isEqualTo(
            Replies.json(
                "{'table':'events','rows':4,'skipped_rows':0,'from_date':'2026-01-01','to_date':'2026-01-04','failed':[]}"));
  }

  @Test
  void aNameThatMatchedNothingIsWarnedOf() {
    Run run = fetchDays("-e", "Buy, Sell").succeeded();

    assertThat(mixpanel.parameters("event")).containsOnly("[\"Buy\",\"Sell\"]");
    assertThat(run.err()).contains("No event matched 'Sell'.").hasLineCount(1);
  }

  @Test
  void anExistingTableIsRefusedBeforeAnyRequest() {
    fetchDays().succeeded();

    assertThat(fetchDays().failedWith(1)).contains("already exists", "--append", "--replace");
    assertThat(mixpanel.requests()).hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "properties[\"$city\"] == \"O'Fallon `x` \\\\ é!\"",
        "properties[\"a\"] == \"it's \\n\"\n\tand true"
      })
  void theCommandThatAPartialFailurePrintsCompletesTheTable(String where) throws IOException {
    answerEachDayExcept("2026-01-0[23]");
    Run partial = fetchDays("my table", "--where", where);
    assertThat(partial.failedWith(1)).contains("2 of 4 parts failed");
    assertThat(partial.json().get("rows").asInt()).isEqualTo(2);

    answerEachDayExcept("none");
    runAdviceOf(partial).succeeded();

    assertThat(DuckDbFiles.query(file, "SELECT insert_id FROM \"my table\" ORDER BY 1"))
        .containsExactly("i1", "i2", "i3", "i4");
    assertThat(mixpanel.parameters("where")).hasSize(6).containsOnly(where);
  }

  @Test
  void aFailedReplaceKeepsTheTableAndIsRepeatedWhole() throws IOException {
    DuckDbFiles.query(file, "CREATE TABLE events AS SELECT 'old' AS insert_id");
    answerEachDayExcept("2026-01-02");
    Run failed = fetchDays("--replace");
    assertThat(failed.failedWith(1)).contains("The table is unchanged");
    assertThat(DuckDbFiles.query(file, "FROM events")).containsExactly("old");

    answerEachDayExcept("none");
    runAdviceOf(failed).succeeded();

    assertThat(DuckDbFiles.query(file, "SELECT count(*) FROM events")).containsExactly("4");
  }

  @Test
  void aFailedRepairKeepsItsRowsAndIsRepeatedWithItsCondition() throws IOException {
    fetchDays().succeeded();
    DuckDbFiles.query(file, "INSERT INTO events (insert_id) VALUES ('i0'), ('kept')");
    answerEachDayExcept("2026-01-02");
    Run failed = fetchDays("--replace-where", "insert_id LIKE 'i%'");
    assertThat(failed.failedWith(1)).contains("The table is unchanged");
    assertThat(DuckDbFiles.query(file, "FROM events")).hasSize(6);

    answerEachDayExcept("none");
    runAdviceOf(failed).succeeded();

    assertThat(DuckDbFiles.query(file, "SELECT insert_id FROM events ORDER BY 1"))
        .containsExactly("i1", "i2", "i3", "i4", "kept");
  }

  @Test
  void profilesAreCompletedInTheSameProjectAtTheSameMoment() throws IOException {
    environment.remove("MP_PROJECT_ID");
    answerEachPageExcept(1);
    Run partial =
        run(
            "-p",
            "88",
            "fetch",
            "profiles",
            "--behaviors",
            "[{\"name\":\"b\"}]",
            "--max-retries=0",
            "--path=" + file);
    assertThat(partial.failedWith(1)).contains("page 1", "--as-of-timestamp=");

    answerEachPageExcept(-1);
    runAdviceOf(partial).succeeded();

    assertThat(DuckDbFiles.query(file, "SELECT distinct_id FROM profiles ORDER BY 1"))
        .containsExactly("u0", "u1", "u2");
    assertThat(mixpanel.parameters("project_id")).containsOnly("88");
    assertThat(Set.copyOf(mixpanel.fields("as_of_timestamp"))).hasSize(1);
  }

  @Test
  void aClosedPipeDoesNotHideAPartialFailure() {
    answerEachDayExcept("2026-01-02");
    Terminal terminal =
        Run.terminal(environment, Run.failingWith("Broken pipe"), OutputStream.nullOutputStream());

    assertThat(Run.exitCodeOn(terminal, days("--ephemeral"))).isEqualTo(1);
  }

  @Test
  void anInterruptExitsWith130AndStoresNothing() {
    Thread command = Thread.currentThread();
    mixpanel.answer(
        request -> {
          command.interrupt();
          return Exports.reply(Exports.events(1)).withFixedDelay(1000);
        });

    Run run = fetchDays("--workers=1");
    Thread.interrupted();

    assertThat(run.failedWith(130)).contains("interrupted");
    assertThat(DuckDbFiles.query(file, "SHOW TABLES")).doesNotContain("events");
  }

  @Test
  void stdoutStreamsEventsInEitherShapeAndStoresNothing() {
    String[] day = {"fetch", "events", "--from=2026-01-01", "--to=2026-01-01", "--stdout"};
    JsonNode mapped = run(day).succeeded().json();

    assertThat(mapped.get("event_time").asString()).isEqualTo("2026-01-01T12:00:00Z");
    assertThat(mapped.get("properties")).isEqualTo(Json.parse(Exports.properties(1)));
    assertThat(run(days("--stdout", "--raw")).out()).isEqualTo(Exports.events(1, 2, 3, 4));
    assertThat(DatabasePaths.defaultFor(Environment.system().home(), mixpanel.project()))
        .doesNotExist();
  }

  @Test
  void aGroupIdMayBeNegative() {
    answerEachPageExcept(-1);

    run("fetch", "profiles", "--stdout", "--group-id", "-1405123841946871899").succeeded();

    assertThat(mixpanel.fields("data_group_id")).containsOnly("-1405123841946871899");
  }

  @Test
  void stdoutStreamsProfilesOneToALine() {
    answerEachPageExcept(-1);

    assertThat(
            run(
                    "fetch",
                    "profiles",
                    "--stdout",
                    "--raw",
                    "--distinct-ids=u0",
                    "--distinct-ids=u1,u2")
                .succeeded()
                .out()
                .lines())
        .hasSize(3)
        .map(Json::parse)
        .contains(Replies.json("{'$distinct_id':'u1','$properties':{'n':1}}"));
    assertThat(mixpanel.fields("distinct_ids")).containsOnly("[\"u0\",\"u1\",\"u2\"]");
  }

  @Test
  void theBarCountsDownAWaitForTheRateLimit() {
    mixpanel.answer(status(429).withHeader("Retry-After", "1"), Exports.reply(""));

    assertThat(
            Run.withInput(environment, "", true, "fetch", "events", "--last=1", "--ephemeral")
                .succeeded()
                .err())
        .contains("rate limit: waiting 0:0");
  }

  @Test
  void stdoutPrintsTypedColumnsAsGuardedCsv() {
    mixpanel.answer(
        Exports.reply(
            Exports.event(
                    "=1+1",
                    Exports.json(
                        "{'time':1767268800,'n':-1,'cart':[{'at':'2026-01-01T00:00:00Z'}]}"))
                + "\n"));
    List<String> fetch =
        List.of(
            "fetch",
            "events",
            "--last=1",
            "--to=2026-01-01",
            "--stdout",
            "-f",
            "csv",
            "--columns=n INT, cart ARRAY<STRUCT<at: TIMESTAMP>>");
    Run guarded = run(fetch.toArray(String[]::new)).succeeded();
    Run raw = run(Lists.plus(fetch, List.of("--raw")).toArray(String[]::new)).succeeded();

    assertThat(guarded.out())
        .startsWith("event_id,event_name,event_time,distinct_id,insert_id,properties,n,cart\n")
        .contains(",'=1+1,2026-01-01T12:00:00Z,")
        .endsWith(",-1,\"[{\"\"at\"\":\"\"2026-01-01T00:00:00Z\"\"}]\"\n");
    assertThat(guarded.err()).contains("apostrophe", "1 cell.", "--raw");
    assertThat(raw.out()).contains(",=1+1,");
    assertThat(raw.err()).isEmpty();
  }

  @Test
  void theCacheSavesASecondFetchItsRequest() {
    mixpanel.answer(Exports.reply(Exports.events(1)));
    String[] fetch = {
      "fetch", "events", "--last=1", "--to=2026-01-01", "--stdout", "--cache-dir=" + folder
    };
    String first = run(fetch).succeeded().out();

    assertThat(run(fetch).succeeded().out()).isNotEmpty().isEqualTo(first);
    assertThat(mixpanel.requests()).hasSize(1);
  }

  @Test
  void aCohortIsFoundByItsName() {
    mixpanel.answer(
        request ->
            Replies.reply(
                request.getUrl().contains("cohorts")
                    ? "[{'id':1,'name':'Payers'},{'id':2,'name':'Twins'},{'id':3,'name':'Twins'}]"
                    : "{'session_id':'s','page_size':9,'total':0,'results':[]}"));

    run("fetch", "profiles", "--stdout", "--cohort=payers").succeeded();

    assertThat(mixpanel.fields("filter_by_cohort").get(1)).contains(":1");
    assertThat(run("fetch", "profiles", "--cohort=Payrs").failedWith(3))
        .contains("Did you mean 'Payers'?");
    assertThat(run("fetch", "profiles", "--cohort=Twins").failedWith(3)).contains("[2, 3]");
  }

  @Test
  void aReplaceThatMatchesNothingSaysSo() {
    mixpanel.answer(Exports.reply(""));

    assertThat(
            run("fetch", "events", "-q", "--last=1", "-e", "Purchse", "--replace", "--path=" + file)
                .succeeded()
                .err())
        .contains("Nothing matched", "now empty", "mp-spark inspect events");
  }

  @Test
  void aTerminalGetsAProgressBarUnlessItIsDeclined() {
    assertThat(Run.withInput(environment, "", true, days("--ephemeral")).succeeded().err())
        .containsSubsequence("starting Spark", "#] 4/4  4 rows")
        .endsWith("\r\033[K");
    assertThat(
            Run.withInput(environment, "", true, days("--ephemeral", "--no-progress"))
                .succeeded()
                .err())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "events --to today | --from is required",
        "events --last 3 --from today | --last is '3': it conflicts with --from",
        "events --last 0 | at least 1 day",
        "events --last 1 --stdout -f table | use -f jsonl or -f csv",
        "events --from 01/02/2025 --to today | --from is '01/02/2025': day and month are ambiguous",
        "events --from 2025-02-01 --to 2025-01-01 | it is after --to = '2025-01-01'; swap them",
        "events --from 2999-01-01 --to 2999-01-02 | after the project's today",
        "events --from today --to today --chunk-days 101 | --chunk-days is '101'",
        "events --from today --to today --events , | --events is ','",
        "profiles --workers 0 | --workers is '0'",
        "profiles --batch-size 99 | --batch-size is '99'",
        "profiles --max-retries x | --max-retries is 'x'",
        "profiles --include-all-users | it needs --cohort",
        "profiles --distinct-id a --distinct-ids b | conflicts with --distinct-ids",
        "profiles --append --replace | --append and --replace conflict",
        "profiles --raw | --raw needs --stdout",
        "profiles --stdout --append | --stdout stores nothing",
        "profiles --ephemeral --path a.db | --ephemeral and --path conflict",
        "profiles --path :memory: | --path is ':memory:'",
        "profiles _metadata | choose another"
      })
  void badFlagsFailBeforeAnyRequest(String flags, String message) {
    assertThat(run(("fetch " + flags).split(" ")).failedWith(3)).contains(message);
    assertThat(mixpanel.requests()).isEmpty();
  }

  private void answerEachDayExcept(String pattern) {
    mixpanel.answer(
        request -> {
          String day = MockMixpanel.parameter(request, "from_date");
          return day.matches(pattern)
              ? status(500)
              : Exports.reply(Exports.events(LocalDate.parse(day).getDayOfMonth()));
        });
  }

  private void answerEachPageExcept(int broken) {
    mixpanel.answer(
        request -> {
          int page = Integer.parseInt(Objects.toString(MockMixpanel.field(request, "page"), "0"));
          String profile =
              page < 3
                  ? "{'$distinct_id':'u%s','$properties':{\n'n':%s}}".formatted(page, page)
                  : "";
          return page == broken
              ? status(500)
              : Replies.reply(
                  "{'session_id':'s','page_size':1,'total':3,'results':[" + profile + "]}");
        });
  }

  private Run runAdviceOf(Run failed) throws IOException {
    return run(
        Run.argumentsOf(failed.err().substring(failed.err().lastIndexOf("run:\n") + 5).strip()));
  }

  private Run fetchDays(String... flags) {
    return run(
        days(Stream.concat(Stream.of("--path=" + file), Stream.of(flags)).toArray(String[]::new)));
  }

  private static String[] days(String... flags) {
    return Stream.concat(FOUR_DAYS.stream(), Stream.of(flags)).toArray(String[]::new);
  }

  private Run run(String... arguments) {
    return Run.in(environment, arguments);
  }
}
