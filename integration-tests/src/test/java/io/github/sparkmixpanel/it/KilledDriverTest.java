package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.TableInfo;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.it.job.Check;
import io.github.sparkmixpanel.it.job.DuckDbChecks;
import io.github.sparkmixpanel.sandbox.Sandbox;
import io.github.sparkmixpanel.sandbox.Shop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KilledDriverTest {
  @Test
  void aDriverKilledInTheMiddleOfALoadLeavesTheOldTable(@TempDir Path home) throws Exception {
    Path file = home.resolve(DuckDbChecks.FILE);
    Workspace.Builder workspace = Workspace.builder().spark(LocalSpark.session()).path(file);
    try (Workspace before = workspace.open()) {
      before.sql("CREATE TABLE events AS SELECT 'old' AS v");
    }
    long sizeBefore = Files.size(file);

    try (Sandbox sandbox = LargeExport.ofMegabytes(400).serve()) {
      // DuckDB writes a large insert to the file long before it commits.
      Submission.local()
          .runUntil(
              () -> file.toFile().length() > sizeBefore, sandbox, home, Check.LARGE_TO_DUCKDB);
    }

    assertThat(Path.of(file + ".staging")).isNotEmptyDirectory();
    try (Sandbox sandbox = Sandbox.builder().events(new Shop(1, 5)).start();
        Workspace after = workspace.options(sandbox.options()).open()) {
      assertThat(after.tables()).map(TableInfo::name).containsExactly("events");
      assertThat(after.sqlScalar("FROM events")).isEqualTo("old");

      after.fetchEvents(Fetch.into("next").from("yesterday")).orThrow();
      assertThat(Path.of(file + ".staging")).doesNotExist();
    }
  }

  @Test
  void aKilledStreamGoesOnFromItsCheckpoint(@TempDir Path home) throws Exception {
    try (Sandbox sandbox =
        Sandbox.builder().events(new Shop(1, 30)).latency(Duration.ofMillis(300)).start()) {
      // In the middle of the second of three batches.
      Submission.local()
          .runUntil(() -> sandbox.requests().size() == 4, sandbox, home, Check.STREAM);

      CheckResults results = Submission.local().run(sandbox, home, List.of(Check.STREAM));

      EventRow.assertSameEvents(
          results.rows(Check.STREAM, EventRow.class),
          sandbox.truth(Check.STREAM.from(), Check.STREAM.to()));
      assertThat(sandbox.requests()).hasSize(8);
    }
  }
}
