package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.context.RequestContext;
import io.github.sparkmixpanel.client.context.UsageCounters.Counter;
import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultTable;
import io.github.sparkmixpanel.client.table.RowBuffer;
import io.github.sparkmixpanel.client.table.TableQuery;
import io.github.sparkmixpanel.support.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A report that is ready to run: its request, and the way to read the reply. */
public final class Report implements TableQuery {
  private final ApiRequest request;
  private final ReplyReader reader;

  Report(ApiRequest request, ReplyReader reader) {
    this.request = request;
    this.reader = reader;
  }

  public static Report of(InlineReport report) {
    return switch (report.shape()) {
      case INSIGHTS_TIMESERIES, INSIGHTS_TABLE ->
          series("Insights", SeriesReader.timeseries(report));
      case INSIGHTS_TOTAL -> series("Insights", SeriesReader.totals(report));
      case FUNNEL_STEPS -> series("funnel", SeriesReader.funnelSteps(report));
      case FUNNEL_TRENDS -> series("funnel", SeriesReader.funnelTrends(report));
      case RETENTION -> series("retention", SeriesReader.retention(report));
      case FLOW_SANKEY -> flow(report, FlowReader.Mode.SANKEY);
      case FLOW_PATHS -> flow(report, FlowReader.Mode.PATHS);
      case FLOW_TREE -> flow(report, FlowReader.Mode.TREE);
    };
  }

  @Override
  public List<ResultColumn> columns() {
    return reader.columns();
  }

  @Override
  public Map<String, String> parameters() {
    Map<String, String> all = new LinkedHashMap<>(request.parameters());
    if (request.body() instanceof ApiRequest.Form form) {
      all.putAll(form.fields());
    } else if (request.body() instanceof ApiRequest.JsonBody body) {
      all.put("bookmark", body.json().path("bookmark").toString());
      body.json()
          .path("queryLimits")
          .forEachEntry((name, value) -> all.put(name, value.toString()));
    }
    return all;
  }

  @Override
  public ResultTable fetch(MixpanelClient client) {
    return run(client).table();
  }

  /** Sends the one request. */
  public ReportResult run(MixpanelClient client) {
    JsonNode json = client.fetchJson(request);
    RequestContext context = client.context();
    ReplyNode reply = ReplyNode.root(request.purpose(), json);
    RowBuffer rows = new RowBuffer(reply.budget());
    reader.rows(reply).map(RowValues::toList).forEachOrdered(rows::add);
    ResultTable table = new ResultTable(columns(), rows.rows());
    double sampling = ReportResult.metaOf(json).path("min_sampling_factor").asDouble(1);
    if (sampling > 0 && sampling < 1) {
      context.usage().add(Counter.SAMPLED_REPORTS, 1);
      context.warn(
          "%s was computed from a sample (factor %s), so its numbers are estimates."
              .formatted(request.purpose(), sampling));
    }
    if (reader.hitSegmentLimit(reply)) {
      context.usage().add(Counter.CUT_RESULTS, 1);
      context.warn(
          request.purpose()
              + " hit the segment limit, so segments may be missing. "
              + reader.segmentAdvice());
    }
    reader.caveat(reply).ifPresent(caveat -> context.warn(request.purpose() + " " + caveat));
    return ReportResult.of(table, json);
  }

  Report inWorkspace(long workspace) {
    return new Report(request.with("workspace_id", workspace), reader);
  }

  static Report chart(String purpose, JsonNode bookmark, int limit, ReplyReader reader) {
    ObjectNode body = Json.object().set("bookmark", bookmark);
    body.putObject("queryLimits").put("limit", limit);
    return new Report(ApiRequest.get(purpose, ApiFamily.QUERY, "/insights").posting(body), reader);
  }

  static Report flow(JsonNode bookmark, FlowReader reader) {
    ObjectNode body =
        Json.object().set("bookmark", bookmark).put("query_type", reader.mode().queryType());
    return new Report(
        ApiRequest.get("The flow report", ApiFamily.QUERY, "/arb_funnels").posting(body), reader);
  }

  private static Report flow(InlineReport report, FlowReader.Mode mode) {
    FlowSegments segments =
        report.breakdowns().isEmpty()
            ? new FlowSegments.Hidden("Name them in the option segments.")
            : new FlowSegments.Named(report.breakdowns());
    return flow(Json.parse(report.bookmark()), new FlowReader(mode, segments));
  }

  private static Report series(String kind, SeriesReader reader) {
    InlineReport report = reader.report();
    return chart("The " + kind + " report", Json.parse(report.bookmark()), report.limit(), reader);
  }
}
