package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.it.job.Check;
import io.github.sparkmixpanel.it.job.ComputedChecks;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Exports larger than the driver's 512 MB heap. */
class FlatMemoryTest {
  @TempDir Path home;

  record Total(String id) {}

  record Totals(long events, long propertyBytes) {}

  @Test
  void anExportAndABotsEventsEachStreamThroughOneTaskAndNeedNoDuckDb() throws Exception {
    LargeExport export = LargeExport.ofMegabytes(Long.getLong("export.megabytes", 1024));
    try (Sandbox sandbox = export.serve()) {
      CheckResults results =
          Submission.local()
              .withoutDuckDb()
              .run(sandbox, home, List.of(Check.LARGE_EXPORT, Check.LARGE_BOT, Check.DUCKDB));

      assertThat(results.rows(Check.LARGE_EXPORT, Totals.class))
          .containsExactly(new Totals(export.events(), export.propertyBytes()));
      assertThat(results.rows(Check.LARGE_BOT, Total.class))
          .containsExactly(new Total("attempts " + ComputedChecks.BOT_EVENTS));
      assertThat(results.failure(Check.DUCKDB)).contains("org.duckdb:duckdb_jdbc", "--jars");
      assertThat(sandbox.requests()).hasSize(1);
    }
  }

  @Test
  void anExportOnAClusterReachesDuckDbThroughTheDriver() throws Exception {
    LargeExport export = LargeExport.ofMegabytes(Long.getLong("export.megabytes", 600));
    try (Sandbox sandbox = export.serve()) {
      CheckResults results =
          new Submission(
                  SparkHome.SPARK_3,
                  Build.JDK,
                  Submission.CLUSTER,
                  Submission.Login.SPARK_CONF,
                  true)
              .run(sandbox, home, List.of(Check.LARGE_TO_DUCKDB));

      assertThat(results.rows(Check.LARGE_TO_DUCKDB, Totals.class))
          .containsExactly(new Totals(export.events(), export.propertyBytes()));
      assertThat(sandbox.requests()).hasSize(1);
    }
  }
}
