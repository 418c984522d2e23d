package io.github.sparkmixpanel.client.report;

import java.util.List;

/**
 * A report that is defined in the request, and all that is needed to read its reply.
 *
 * @param bookmark the definition, as JSON
 * @param breakdowns the name that each breakdown's column would like, outermost first
 * @param hourly whether the unit is the hour
 * @param compared whether there is a time comparison
 * @param limit the most segments to ask for; a flow has no such setting
 */
public record InlineReport(
    String bookmark,
    Shape shape,
    List<String> breakdowns,
    boolean hourly,
    boolean compared,
    int limit) {
  /** As in Mixpanel's own client. */
  public static final int DEFAULT_LIMIT = 3000;

  public static final int MAX_LIMIT = 50_000;

  public InlineReport(
      String bookmark, Shape shape, List<String> breakdowns, boolean hourly, boolean compared) {
    this(bookmark, shape, breakdowns, hourly, compared, DEFAULT_LIMIT);
  }

  /** The kinds and modes that differ in their endpoint or their reply. */
  public enum Shape {
    INSIGHTS_TIMESERIES,
    INSIGHTS_TOTAL,
    INSIGHTS_TABLE,
    FUNNEL_STEPS,
    FUNNEL_TRENDS,
    RETENTION,
    FLOW_SANKEY,
    FLOW_PATHS,
    FLOW_TREE
  }
}
