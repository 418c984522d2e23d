package io.github.sparkmixpanel.testing;

import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.store.Databases;
import io.github.sparkmixpanel.store.compute.DuckDbReport;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.function.Consumer;

/** Computes a report in DuckDB, as {@code mp-spark query --table} does. */
public final class StoredReports {
  private StoredReports() {}

  public static ResultTable compute(Path file, Map<String, String> options, Consumer<String> warn) {
    try (Database database = Databases.read(file, Duration.ZERO)) {
      return new DuckDbReport(
              database,
              CompiledReport.Definition.of(Query.fromOptions(options), Instant.now()).compile())
          .compute(warn);
    }
  }
}
