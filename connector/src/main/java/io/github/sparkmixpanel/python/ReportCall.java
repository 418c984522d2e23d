package io.github.sparkmixpanel.python;

import io.github.sparkmixpanel.QueryResult;
import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.chart.ReportOrigin;
import io.github.sparkmixpanel.chart.ReportView;
import io.github.sparkmixpanel.chart.UnmatchedNames;
import io.github.sparkmixpanel.chart.html.HtmlReport;
import io.github.sparkmixpanel.chart.text.TextReport;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.CompletenessOptions;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.QueryKind;
import io.github.sparkmixpanel.query.compute.rules.CompiledReport;
import io.github.sparkmixpanel.query.compute.rules.Completeness;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.query.resource.TableQueries;
import io.github.sparkmixpanel.spark.Resources;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import io.github.sparkmixpanel.sync.lake.LakeCopy;
import io.github.sparkmixpanel.workspace.CollectedReport;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** {@code spark_mixpanel.report}. It asks once, and both draws and keeps those rows. */
final class ReportCall {
  private static final int MAX_ROWS = 200_000;
  private static final int TEXT_WIDTH = 100;

  private ReportCall() {}

  /** The set holds the call's warnings so far, which belong on the page. */
  static ObjectNode run(
      SparkSession spark, Map<String, String> options, String rowsView, Set<String> warnings) {
    RawOptions raw = SessionOptions.of(spark, options);
    Resource resource = raw.resource();
    Options checked = raw.check(resource);
    Instant now = Instant.now();
    Query<?> query = drawable(resource, checked, now);
    SessionResolver sessions = SessionResolver.system();
    Dataset<Row> report =
        PlannedBatchProvider.frameOf(spark, Resources.load(resource, raw, null, sessions, spark));
    boolean showsCompleteness = checked.has(CompletenessOptions.METADATA_COLUMNS);

    QueryResult result =
        EngineGrammar.isComputed(query.settings())
            ? compute(
                query,
                showsCompleteness
                    ? report.drop(report.columns()[report.columns().length - 1])
                    : report,
                now)
            : ask(query, spark, options);
    List<List<@Nullable Object>> rows = result.table().rows();
    if (rows.size() > MAX_ROWS) {
      throw new ConfigException(
          "The report has more than %s rows. Narrow it, or read it with spark.read.format(\"mixpanel\")."
              .formatted(MAX_ROWS));
    }
    UnmatchedNames.in(query, result.table()).forEach(RequestContexts.onDriver()::warn);
    UnmatchedNames.ofNoResult(query, result.table()).ifPresent(RequestContexts.onDriver()::warn);
    Completeness completeness = ReportView.completeness(query, now);
    spark
        .createDataFrame(
            Lists.map(
                rows,
                row ->
                    RowFactory.create(
                        (showsCompleteness ? completeness.addedToRow(row) : row).toArray())),
            report.schema())
        .createOrReplaceTempView(rowsView);

    ReportOrigin origin =
        ReportOrigin.of(
            query,
            checked.texts(List.of(EventOptions.FILES)),
            () -> sessions.project(checked),
            now,
            List.copyOf(warnings));
    ReportView view = ReportView.of(query, result, origin);
    return Json.object()
        .put("title", view.title())
        .put("text", TextReport.of(view, TEXT_WIDTH, /* hasColor= */ false, "df has all"))
        .put("page", HtmlReport.page(view))
        .put("cell", HtmlReport.cell(view));
  }

  private static QueryResult compute(Query<?> query, Dataset<Row> report, Instant now) {
    query
        .settings()
        .find(EngineGrammar.SOURCE)
        .flatMap(table -> LakeCopy.limitsOf(report.sparkSession(), table))
        .stream()
        .flatMap(limits -> limits.warningsFor(CompiledReport.Definition.of(query, now).compile()))
        .forEach(RequestContexts.onDriver()::warn);
    CollectedReport collected = CollectedReport.of(report.limit(MAX_ROWS + 1));
    return QueryResult.of(new SqlResult(collected.columns(), collected.rows()));
  }

  /** A DataFrame would lose the dates that Mixpanel says it has covered. */
  private static QueryResult ask(Query<?> query, SparkSession spark, Map<String, String> options) {
    // Only the call's own, since they rank above the session's, which the Workspace adds itself.
    Options connection = new RawOptions(options, Map.of()).connection();
    try (Workspace workspace =
        Workspace.builder()
            .spark(spark)
            .options(connection.texts(ConnectionOptions.GROUP.options()))
            .open()) {
      return workspace.query(query);
    }
  }

  private static Query<?> drawable(Resource resource, Options options, Instant now) {
    QueryKind kind =
        resource
            .queryKind()
            .filter(any -> resource != Resource.SESSIONS)
            .orElseThrow(() -> noChart(Spelling.of(resource)));
    Query<?> query =
        TableQueries.isComputed(resource, options, now)
            ? CompiledReport.Definition.of(kind, options, now).toQuery()
            : kind.parse(options, LocalDate.ofInstant(now, ZoneId.systemDefault()));
    if (EngineGrammar.isDetail(query.settings())) {
      throw noChart("detail = users");
    }
    return query;
  }

  private static ConfigException noChart(String what) {
    return new ConfigException(
        "report() draws insights, funnel, retention and flow, but not %s. Read that with spark.read.format(\"mixpanel\")."
            .formatted(what));
  }
}
