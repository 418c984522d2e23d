package io.github.sparkmixpanel.python;

import io.github.sparkmixpanel.QueryResult;
import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.account.resolve.SessionResolver;
import io.github.sparkmixpanel.chart.ReportOrigin;
import io.github.sparkmixpanel.chart.ReportView;
import io.github.sparkmixpanel.chart.UnmatchedNames;
import io.github.sparkmixpanel.chart.html.HtmlReport;
import io.github.sparkmixpanel.chart.text.TextReport;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.OptionGroup;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.CompletenessOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.QueryKind;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.spark.Resources;
import io.github.sparkmixpanel.spark.compat.PlainValues;
import io.github.sparkmixpanel.spark.scan.PlannedBatchProvider;
import io.github.sparkmixpanel.spark.session.RequestContexts;
import io.github.sparkmixpanel.spark.session.SessionOptions;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.json.Json;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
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
    Query<?> query = drawable(resource, checked);
    SessionResolver sessions = SessionResolver.system();
    Instant now = Instant.now();

    Dataset<Row> report =
        PlannedBatchProvider.frameOf(spark, Resources.load(resource, raw, null, sessions, spark));
    List<Row> rows = report.limit(MAX_ROWS + 1).collectAsList();
    if (rows.size() > MAX_ROWS) {
      throw new ConfigException(
          "The report has more than %s rows. Narrow it, or read it with spark.read.format(\"mixpanel\")."
              .formatted(MAX_ROWS));
    }
    spark.createDataFrame(rows, report.schema()).createOrReplaceTempView(rowsView);

    // The option metadata_columns adds a last column, which is not drawn.
    int width =
        report.columns().length - (checked.has(CompletenessOptions.METADATA_COLUMNS) ? 1 : 0);
    SqlResult table =
        new SqlResult(
            List.of(report.columns()).subList(0, width),
            Lists.map(rows, row -> PlainValues.of(row).subList(0, width)));
    UnmatchedNames.in(query, table).forEach(RequestContexts.onDriver()::warn);
    ReportOrigin origin =
        ReportOrigin.of(
            query,
            checked.texts(List.of(EventOptions.FILES)),
            () -> sessions.project(checked),
            now,
            List.copyOf(warnings));
    ReportView view = ReportView.of(query, QueryResult.of(table), origin);
    return Json.object()
        .put("title", view.title())
        .put("text", TextReport.of(view, TEXT_WIDTH, /* hasColor= */ false))
        .put("page", HtmlReport.page(view))
        .put("cell", HtmlReport.cell(view));
  }

  private static Query<?> drawable(Resource resource, Options options) {
    QueryKind kind =
        resource
            .queryKind()
            .filter(any -> resource != Resource.SESSIONS)
            .orElseThrow(() -> noChart(Spelling.of(resource)));
    Map<String, String> definition =
        new HashMap<>(options.texts(OptionGroup.flatten(kind.groups().stream())));
    definition.put(Resource.OPTION.name(), Spelling.of(resource));
    Query<?> query = Query.fromOptions(definition);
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
