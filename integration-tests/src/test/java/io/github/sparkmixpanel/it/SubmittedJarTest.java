package io.github.sparkmixpanel.it;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.it.job.Check;
import io.github.sparkmixpanel.it.job.SessionChecks;
import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.LoggedRequest;
import io.github.sparkmixpanel.sandbox.Profile;
import io.github.sparkmixpanel.sandbox.ProfileSource;
import io.github.sparkmixpanel.sandbox.Request;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.FieldSource;
import tools.jackson.databind.node.JsonNodeFactory;

/** Each submission runs the job once; each test then judges one of its checks. */
@ParameterizedClass
@FieldSource("SUBMISSIONS")
class SubmittedJarTest {
  /** The install check takes the platforms for which an ordinary build has no time. */
  static final List<Submission> SUBMISSIONS =
      Optional.ofNullable(System.getProperty(Build.JDK_25_PROPERTY))
          .map(
              jdk25 ->
                  List.of(
                      Submission.cluster(SparkHome.OLDEST_SPARK_4, Build.JDK),
                      Submission.cluster(SparkHome.SPARK_4, Path.of(jdk25))))
          .orElse(List.of(Submission.local(), Submission.cluster(SparkHome.SPARK_4, Build.JDK)));

  @TempDir private static Path homes;
  private static Sandbox sandbox;
  private static Path home;
  private static CheckResults results;

  @Parameter private Submission submission;

  record Where(String spark, boolean tasksOnDriver, boolean connectorOnClassPath) {}

  record Count(long n) {}

  record Id(String id) {}

  @BeforeParameterizedClassInvocation
  static void submit(Submission submission) throws Exception {
    ProfileSource alternating =
        today ->
            IntStream.range(0, 50)
                .mapToObj(
                    i ->
                        new Profile(
                            "u" + i,
                            JsonNodeFactory.instance
                                .objectNode()
                                .put("plan", i % 2 == 0 ? "free" : "pro")));
    sandbox = Sandbox.builder().events(new Shop(1, 30)).profiles(alternating).pageSize(4).start();
    List<Check> checks =
        Stream.of(Check.values()).filter(check -> !check.name().startsWith("LARGE")).toList();
    home = Files.createTempDirectory(homes, "home");
    results = submission.run(sandbox, home, checks);
  }

  @AfterParameterizedClassInvocation
  static void stopSandbox() {
    sandbox.close();
  }

  @Test
  void runsWhereItWasMeantTo() throws IOException {
    boolean local = submission.master().equals(Submission.LOCAL);
    assertThat(results.rows(Check.RUNTIME, Where.class))
        .containsExactly(new Where(submission.spark().version(), local, false));
  }

  @Test
  void aMonthEqualsTheTruth() throws IOException {
    EventRow.assertSameEvents(
        results.rows(Check.WHOLE_MONTH, EventRow.class), truth(Check.WHOLE_MONTH));
    assertThat(requests(Check.WHOLE_MONTH)).hasSizeGreaterThan(1).doesNotHaveDuplicates();
  }

  @Test
  void sqlAloneBoundsAndFiltersAnExport() throws IOException {
    EventRow.assertSameEvents(
        results.rows(Check.SQL_VIEW, EventRow.class),
        truth(Check.SQL_VIEW).filter(event -> event.properties().path("amount").asDouble(0) > 50));
    assertThat(requests(Check.SQL_VIEW))
        .isNotEmpty()
        .allSatisfy(request -> assertThat(request.parameters()).containsKeys("event", "where"));
  }

  @Test
  void showCostsOneSmallRequest() {
    assertThat(requests(Check.SHOW))
        .map(request -> request.required("limit"))
        .containsExactly("21");
  }

  @Test
  void variantWorksOnSpark4AndIsExplainedOn3() throws IOException {
    if (submission.spark().equals(SparkHome.SPARK_3)) {
      assertThat(results.failure(Check.VARIANT)).contains("properties_type", "Spark 4");
      return;
    }
    long pro =
        truth(Check.VARIANT)
            .filter(event -> event.properties().get("plan").asString().equals("pro"))
            .count();
    assertThat(results.rows(Check.VARIANT, Count.class)).containsExactly(new Count(pro));
  }

  @Test
  void createTableWorksOnSpark4AndSaysWhatToUseOn3() throws IOException {
    if (submission.spark().equals(SparkHome.SPARK_3)) {
      assertThat(results.failure(Check.CREATE_TABLE)).contains("CREATE TEMPORARY VIEW");
      return;
    }
    EventRow.assertSameEvents(
        results.rows(Check.CREATE_TABLE, EventRow.class), truth(Check.CREATE_TABLE));
    assertThat(requests(Check.CREATE_TABLE)).as("CACHE TABLE hits").doesNotHaveDuplicates();
  }

  @Test
  void profilesComeWholeFromOneSession() throws IOException {
    assertThat(results.rows(Check.PROFILES, Id.class))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, 25).mapToObj(i -> new Id("u" + 2 * i)).toList());
    assertThat(requests(Check.PROFILES))
        .hasSize(7)
        .filteredOn(request -> request.parameter("session_id").isEmpty())
        .hasSize(1);
  }

  @Test
  void aJoinChoosesProfileIdsAndWastesNoSession() throws IOException {
    assertThat(results.rows(Check.RUNTIME_FILTER, Id.class))
        .containsExactlyInAnyOrder(new Id("u0"), new Id("u1"));
    assertThat(requests(Check.RUNTIME_FILTER))
        .map(request -> request.parameter("distinct_ids"))
        .containsExactly(Optional.of("[\"u0\",\"u1\"]"));
  }

  @Test
  void aReportCountsWhatTheSandboxHolds() throws IOException {
    long large =
        truth(Check.REPORT)
            .filter(event -> event.properties().path("amount").asDouble(0) > 50)
            .count();
    assertThat(results.rows(Check.REPORT, Count.class)).containsExactly(new Count(large));
  }

  @Test
  void sparkComputesEveryKindOfReport() throws IOException {
    long purchases = truth(Check.COMPUTED).filter(event -> event.name().equals("Purchase")).count();
    assertThat(results.rows(Check.COMPUTED, Id.class))
        .map(Id::id)
        .containsExactly(
            "funnel 300", "detail 600", "flow 200", "merged 399", "export " + purchases);
    assertThat(requests(Check.COMPUTED)).isNotEmpty().doesNotHaveDuplicates();
  }

  @Test
  void everyKindOfWriteArrives() throws IOException {
    assertThat(results.rows(Check.WRITES, Id.class))
        .singleElement()
        .asString()
        .contains("placeholder");
    assertThat(truth(Check.WRITES).filter(event -> event.properties().has("$import")))
        .map(event -> event.name() + event.distinctId() + event.properties().path("n").asString(""))
        .containsExactlyInAnyOrder(
            "Written112345678901234567890.5", "Written212345678901234567890.5", "Streamed1");
    assertThat(sandbox.groups("company"))
        .map(group -> group.distinctId() + group.properties())
        .containsExactly("acme{\"seats\":9}");
    assertThat(sandbox.lookupTable())
        .containsExactly(List.of("sku", "title"), List.of("a1", "Hat"));
  }

  @Test
  void everySaveModeLeavesTheMonthOnceInDuckDb() throws IOException {
    EventRow.assertSameEvents(results.rows(Check.DUCKDB, EventRow.class), truth(Check.DUCKDB));
    assertThat(requests(Check.DUCKDB)).as("two chunks for each of three writes").hasSize(6);
  }

  @Test
  void identityMergesRepeatNoEventInDuckDb() throws IOException {
    assertThat(results.rows(Check.DUCKDB_MERGES, Id.class))
        .map(Id::id)
        .containsExactlyInAnyOrder(
            "whole u10", "whole u10", "few u10", "few u10", "parts u9", "parts u10");
  }

  @Test
  void executorsNeedNotSeeTheDuckDbFile() throws IOException {
    assertThat(results.rows(Check.DUCKDB_ON_THE_DRIVER, Id.class))
        .map(Id::id)
        .containsExactly(
            "in order: true", "DuckDB: [[a,4]]", "DuckDB: [[39999], [39998]]", "Spark: [[40000]]");
  }

  @Test
  void aWorkspaceFetchesAndStreamsTheMonth() throws IOException {
    Count month = new Count(truth(Check.WORKSPACE).count());
    assertThat(results.rows(Check.WORKSPACE, Count.class)).containsExactly(month, month);
  }

  @Test
  void aSecondReadComesFromTheCache() throws IOException {
    EventRow.assertSameEvents(results.rows(Check.CACHE, EventRow.class), truth(Check.CACHE));
    assertThat(requests(Check.CACHE)).isNotEmpty().doesNotHaveDuplicates();
  }

  @Test
  void aStreamFillsDuckDb() throws IOException {
    EventRow.assertSameEvents(results.rows(Check.STREAM, EventRow.class), truth(Check.STREAM));
    assertThat(requests(Check.STREAM)).hasSize(6);
  }

  @Test
  void theCatalogJoinsAMonthToAListing() throws IOException {
    EventRow.assertSameEvents(results.rows(Check.CATALOG, EventRow.class), truth(Check.CATALOG));
  }

  @Test
  void aSelfJoinOnEventIdDownloadsOnce() throws IOException {
    assertThat(results.rows(Check.SELF_JOIN, Count.class))
        .containsExactly(new Count(truth(Check.SELF_JOIN).count()));
    assertThat(requests(Check.SELF_JOIN)).doesNotHaveDuplicates();
  }

  @Test
  void aWrongSecretFailsInMixpanelsWords() throws IOException {
    assertThat(results.failure(Check.WRONG_SECRET))
        .contains("AuthenticationException", "Unable to authenticate request")
        .doesNotContain("wrong-secret");
    // Spark runs a failed task again, but neither of the two executors asks twice.
    assertThat(
            requests(Check.WRONG_SECRET).stream()
                .collect(groupingBy(request -> request.required("from_date"), counting()))
                .values())
        .allMatch(times -> times <= 2);
  }

  @Test
  void theLogHoldsNoSecret() {
    assertThat(results.log())
        .isNotEmpty()
        .doesNotContain(Sandbox.SECRET, Sandbox.PROJECT_TOKEN, "wrong-secret");
  }

  @Test
  void theEventLogHoldsOnlyTheSecretThatWasWarnedOf() throws IOException {
    StringBuilder eventLog = new StringBuilder();
    try (Stream<Path> files = Files.walk(home.resolve(Submission.EVENT_LOG))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        eventLog.append(Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }

    assertThat(results.rows(Check.SECRET_AS_OPTION, Count.class))
        .containsExactly(new Count(2 * firstDay(Check.SECRET_AS_OPTION)));
    assertThat(results.rows(Check.SECRET_AS_SETTING, Count.class))
        .containsExactly(new Count(firstDay(Check.SECRET_AS_SETTING)));
    assertThat(
            Stream.of(
                Sandbox.SECRET,
                Sandbox.PROJECT_TOKEN,
                "wrong-secret",
                SessionChecks.OPTION_SECRET,
                SessionChecks.SETTING_SECRET))
        .filteredOn(secret -> eventLog.indexOf(secret) >= 0)
        .containsExactly(SessionChecks.SETTING_SECRET);
    assertThat(results.log().lines())
        .filteredOn(line -> line.contains("event log in clear"))
        .singleElement()
        .asString()
        .contains("mixpanel.oauth_token");
  }

  @Test
  void aStreamHasTheMetadataColumnOnSpark4() throws IOException {
    if (submission.spark().equals(SparkHome.SPARK_3)) {
      assertThat(results.failure(Check.STREAMED_METADATA)).contains("UNRESOLVED_COLUMN");
      return;
    }
    assertThat(results.rows(Check.STREAMED_METADATA, Count.class))
        .containsExactly(new Count(firstDay(Check.STREAMED_METADATA)));
  }

  @Test
  void sparkPassesTheSettingsOfTheSessionThatReads() throws IOException {
    assertThat(passedOptions()).contains("settings: true, from the session");
  }

  @Test
  void sparkPassesThePartitionColumnsOfAWrite() throws IOException {
    assertThat(passedOptions()).contains("partitions: [day]");
  }

  @Test
  void sparkMarksTheOptionsOfACatalogTable() throws IOException {
    assertThat(passedOptions()).contains("a read is of a catalog table: false");
    if (!submission.spark().equals(SparkHome.SPARK_3)) {
      assertThat(passedOptions()).contains("CREATE TABLE is: true, with the path null");
    }
  }

  private static Stream<String> passedOptions() throws IOException {
    return results.rows(Check.PASSED_OPTIONS, Id.class).stream().map(Id::id);
  }

  private static long firstDay(Check check) {
    return sandbox.truth(check.from(), check.from()).count();
  }

  private static Stream<Event> truth(Check check) {
    return sandbox.truth(check.from(), check.to());
  }

  private static List<Request> requests(Check check) {
    String month = YearMonth.from(check.from()).toString();
    return sandbox.requests().stream()
        .map(LoggedRequest::request)
        .filter(
            request ->
                request.parameter("from_date").orElse("").startsWith(month)
                    || request.parameter("workspace_id").equals(Optional.of("" + check.number())))
        .toList();
  }
}
