package io.github.sparkmixpanel.sandbox;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The routes of reports. Those not computed say so, since a 404 would look like a wrong URL. */
final class ReportRoutes {
  private static final String QUERY = "/api/query/";
  private static final Map<String, String> NOT_COMPUTED =
      Map.of(
          "arb_funnels", "flows",
          "funnels", "saved funnels",
          "retention", "retention",
          "retention/addiction", "frequency reports",
          "segmentation", "segmentation",
          "segmentation/numeric", "segmentation",
          "segmentation/sum", "segmentation",
          "segmentation/average", "segmentation",
          "jql", "JQL");

  private ReportRoutes() {}

  static List<Route> of(Project project, RateLimiter queries) {
    List<Route> routes = new ArrayList<>();
    routes.add(new Route("POST", QUERY + "insights", queries, new InsightsEndpoint(project)));
    routes.add(new Route("GET", QUERY + "insights", queries, refusing("saved reports")));
    NOT_COMPUTED.forEach(
        (path, report) -> {
          routes.add(new Route("GET", QUERY + path, queries, refusing(report)));
          routes.add(new Route("POST", QUERY + path, queries, refusing(report)));
        });
    return routes;
  }

  private static Endpoint refusing(String report) {
    return request -> {
      throw new Refusal(
          400,
          "The sandbox does not compute " + report + ", only simple Insights and funnel queries");
    };
  }
}
