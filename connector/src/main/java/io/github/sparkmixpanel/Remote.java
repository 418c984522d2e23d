package io.github.sparkmixpanel;

import io.github.sparkmixpanel.api.Connection;
import io.github.sparkmixpanel.api.MixpanelClient;
import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.export.DateRange;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.report.InlineReport;
import io.github.sparkmixpanel.report.Report;
import io.github.sparkmixpanel.report.ReportResult;
import io.github.sparkmixpanel.report.ReportSaver;
import io.github.sparkmixpanel.report.ResultColumn;
import io.github.sparkmixpanel.report.ResultTable;
import io.github.sparkmixpanel.resource.RawOptions;
import io.github.sparkmixpanel.resource.Resource;
import io.github.sparkmixpanel.resource.TableQueries;
import io.github.sparkmixpanel.spark.scan.Callers;
import io.github.sparkmixpanel.spark.scan.SparkSettings;
import java.time.Clock;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The Workspace's calls to Mixpanel that need no Spark job. */
final class Remote {
  private final @Nullable SparkSession spark;
  private final Map<String, String> connection;

  Remote(@Nullable SparkSession spark, Map<String, String> connection) {
    this.spark = spark;
    this.connection = connection;
  }

  /** Lays a call's options over the Workspace's, and those over the Spark session's. */
  RawOptions options(Map<String, String> ofCall) {
    return SparkSettings.optionsIfRunning(spark, RawOptions.overlay(connection, ofCall));
  }

  QueryResult query(Query<?> query) {
    ReportResult result = Report.of(inline(query)).run(client());
    return new QueryResult(
        rowsOf(result.table()),
        result.computedAt(),
        result.dateRange().map(DateRange::first),
        result.dateRange().map(DateRange::last),
        result.headers(),
        result.meta());
  }

  SavedReport save(
      Query<?> query, String name, @Nullable String description, @Nullable Long dashboardId) {
    InlineReport report = inline(query);
    ReportSaver.Saved saved = ReportSaver.save(client(), report, name, description, dashboardId);
    return new SavedReport(saved.bookmarkId(), saved.dashboardId());
  }

  private InlineReport inline(Query<?> query) {
    RawOptions raw = options(query.toOptions());
    Resource resource = raw.resource();
    return TableQueries.inline(resource, raw.check(resource), Clock.systemUTC());
  }

  private MixpanelClient client() {
    return new MixpanelClient(
        Connection.of(options(Map.of()).connection(), Environment.system()), Callers.onDriver());
  }

  private static SqlResult rowsOf(ResultTable table) {
    return new SqlResult(table.columns().stream().map(ResultColumn::name).toList(), table.rows());
  }
}
