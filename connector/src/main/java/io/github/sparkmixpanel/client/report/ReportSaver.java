package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.http.ApiFamily;
import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.error.CancelledException;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.support.json.Json;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Saves an inline report in Mixpanel, where every report has to be on a dashboard. */
public final class ReportSaver {
  /** Where a report was saved. */
  public record Saved(long bookmarkId, long dashboardId) {}

  private static final String DASHBOARDS = ApiRequest.SCOPE + "/dashboards";

  private final MixpanelClient client;
  private final String name;
  private final List<String> created = new ArrayList<>();

  private ReportSaver(MixpanelClient client, String name) {
    this.client = client;
    this.name = name;
  }

  /**
   * Nothing is undone after a failure, whose message says what was already created.
   *
   * @param dashboardId null to create a dashboard named after the report
   */
  public static Saved save(
      MixpanelClient client,
      InlineReport report,
      String name,
      @Nullable String description,
      @Nullable Long dashboardId) {
    if (name.isBlank()) {
      throw new ConfigException("The report's name is empty: give it one.");
    }
    if (dashboardId != null && dashboardId <= 0) {
      throw new ConfigException(
          "The dashboard id is %s: use a positive id, or none for a new dashboard."
              .formatted(dashboardId));
    }
    ReportSaver saver = new ReportSaver(client, name);
    try {
      long dashboard = dashboardId == null ? saver.createDashboard() : dashboardId;
      long bookmark = saver.createBookmark(report, description, dashboard);
      saver.place(bookmark, dashboard);
      return new Saved(bookmark, dashboard);
    } catch (CancelledException cancelled) {
      throw new CancelledException(
          "Saving the report '%s'%s was cancelled. The step under way may have taken effect."
              .formatted(name, saver.progress()));
    }
  }

  private long createDashboard() {
    return create(
        "dashboard",
        step("Creating a dashboard for", DASHBOARDS).posting(Json.object().put("title", name)));
  }

  private long createBookmark(InlineReport report, @Nullable String description, long dashboard) {
    ObjectNode body =
        Json.object()
            .put("v", 2)
            .put("name", name)
            .put("type", type(report))
            .put("dashboard_id", dashboard);
    body.set("params", Json.parse(report.bookmark()));
    if (description != null) {
      body.put("description", description);
    }
    return create("bookmark", step("Saving", ApiRequest.SCOPE + "/bookmarks").posting(body));
  }

  private void place(long bookmark, long dashboard) {
    ObjectNode body = Json.object();
    body.putObject("content")
        .put("action", "create")
        .put("content_type", "report")
        .putObject("content_params")
        .put("source_bookmark_id", bookmark);
    client.perform(
        step("Adding to dashboard " + dashboard, DASHBOARDS + "/" + dashboard).patching(body));
  }

  private long create(String kind, ApiRequest request) {
    ReplyNode field = ReplyNode.fetch(client, request).get("id");
    Long id = field.longOrNull();
    if (id == null) {
      throw field.unexpected("there is no id, though the " + kind + " may have been created");
    }
    created.add(kind + " " + id);
    return id;
  }

  /**
   * Every error starts with the purpose, so put what was already created there. The error keeps its
   * type.
   */
  private ApiRequest step(String action, String path) {
    return ApiRequest.get(
            "%s the report '%s'%s".formatted(action, name, progress()), ApiFamily.APP, path)
        .notRepeatable();
  }

  private String progress() {
    return created.isEmpty() ? "" : " (already created: " + String.join(" and ", created) + ")";
  }

  private static String type(InlineReport report) {
    return switch (report.shape()) {
      case INSIGHTS_TIMESERIES, INSIGHTS_TOTAL, INSIGHTS_TABLE -> "insights";
      case FUNNEL_STEPS, FUNNEL_TRENDS -> "funnels";
      case RETENTION -> "retention";
      case FLOW_SANKEY, FLOW_PATHS, FLOW_TREE -> "flows";
    };
  }
}
