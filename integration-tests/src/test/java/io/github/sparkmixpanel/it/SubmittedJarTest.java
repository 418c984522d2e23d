package io.github.sparkmixpanel.it;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.counting;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.it.job.Check;
import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.LoggedRequest;
import io.github.sparkmixpanel.sandbox.Request;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.FieldSource;

/** Each submission runs the job once; each test then judges one of its checks. */
@ParameterizedClass
@FieldSource("SUBMISSIONS")
class SubmittedJarTest {
  static final List<Submission> SUBMISSIONS =
      List.of(
          new Submission(
              SparkHome.SPARK_3, Build.JDK, Submission.LOCAL, Submission.Login.SPARK_CONF),
          new Submission(
              SparkHome.SPARK_4, Build.JDK, Submission.CLUSTER, Submission.Login.ENVIRONMENT));

  @TempDir private static Path homes;
  private static Sandbox sandbox;
  private static CheckResults results;

  @Parameter private Submission submission;

  record Where(String spark, boolean tasksOnDriver, boolean connectorOnClassPath) {}

  record Joined(long pairs) {}

  @BeforeParameterizedClassInvocation
  static void submit(Submission submission) throws Exception {
    sandbox = Sandbox.builder().events(new Shop(1, 30)).start();
    List<Check> checks =
        Stream.of(Check.values()).filter(check -> check != Check.LARGE_EXPORT).toList();
    results = submission.run(sandbox, Files.createTempDirectory(homes, "home"), checks);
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
  void aSqlViewReadsTheNamedEvents() throws IOException {
    EventRow.assertSameEvents(
        results.rows(Check.SQL_VIEW, EventRow.class),
        truth(Check.SQL_VIEW).filter(event -> event.name().equals("Purchase")));
  }

  @Test
  void aSelfJoinOnEventIdDownloadsOnce() throws IOException {
    assertThat(results.rows(Check.SELF_JOIN, Joined.class))
        .containsExactly(new Joined(truth(Check.SELF_JOIN).count()));
    assertThat(requests(Check.SELF_JOIN)).doesNotHaveDuplicates();
  }

  @Test
  void aWrongSecretFailsInMixpanelsWords() throws IOException {
    assertThat(results.failure(Check.WRONG_SECRET))
        .contains("AuthenticationException", "Unable to authenticate request")
        .doesNotContain("wrong-secret");
    // Spark runs a failed task again, but neither of the two executors asks twice.
    assertThat(requests(Check.WRONG_SECRET).stream().collect(groupingBy(request -> request.required("from_date"), counting())).values())
        .allMatch(times -> times <= 2);
  }

  @Test
  void theLogHoldsNoSecret() {
    assertThat(results.log()).isNotEmpty().doesNotContain(Sandbox.SECRET, "wrong-secret");
  }

  private static Stream<Event> truth(Check check) {
    return sandbox.truth(check.from(), check.to());
  }

  private static List<Request> requests(Check check) {
    String month = YearMonth.from(check.from()).toString();
    return sandbox.requests().stream()
        .map(LoggedRequest::request)
        .filter(request -> request.required("from_date").startsWith(month))
        .toList();
  }
}
