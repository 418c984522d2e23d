package io.github.sparkmixpanel.report;

import java.util.List;

/**
 * A report that is defined in the request, and all that is needed to read its reply.
 *
 * @param bookmark the definition, as JSON
 * @param breakdowns the name that each breakdown's column would like, outermost first
 * @param hourly whether the unit is the hour
 * @param compared whether there is a time comparison
 */
public record InlineReport(
    String bookmark, Shape shape, List<String> breakdowns, boolean hourly, boolean compared) {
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
