package io.github.sparkmixpanel.client.report;

import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.option.BadValueException;
import io.github.sparkmixpanel.option.Spelling;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import tools.jackson.databind.JsonNode;

/** Runs a bookmark that the connector did not write, with the columns of a saved report or flow. */
sealed interface BookmarkRunner {
  /** Returns the columns of a bookmark that is not known yet. */
  List<ResultColumn> columns();

  /**
   * Makes the report, with those columns.
   *
   * @param type as Mixpanel names the kinds of report
   * @throws BadValueException if the bookmark needs other columns
   */
  Report report(String type, JsonNode bookmark);

  /** Runs Insights, funnel and retention reports. */
  record Charts(int limit) implements BookmarkRunner {
    private static final List<String> TYPES = List.of("insights", "funnels", "retention");

    @Override
    public List<ResultColumn> columns() {
      return reader().columns();
    }

    @Override
    public Report report(String type, JsonNode bookmark) {
      if (!TYPES.contains(type)) {
        throw misfit(type);
      }
      return Report.chart("The report", bookmark, limit, reader());
    }

    private ReplyReader reader() {
      return new SavedReportReader(OptionalInt.of(limit));
    }
  }

  /**
   * Runs flows.
   *
   * @param chosen empty to expect a sankey
   */
  record Flows(Optional<FlowReader.Mode> chosen, FlowSegments segments) implements BookmarkRunner {
    @Override
    public List<ResultColumn> columns() {
      return reader().columns();
    }

    @Override
    public Report report(String type, JsonNode bookmark) {
      if (!type.equals("flows")) {
        throw misfit(type);
      }
      FlowReader.Mode own = modeOf(bookmark);
      if (chosen.isEmpty() && own != FlowReader.Mode.SANKEY) {
        throw new BadValueException(
            "this flow is no sankey, and has other columns; set flow_mode to " + Spelling.of(own));
      }
      return Report.flow(bookmark, reader());
    }

    /** A tree's chart type is sankey, so the merge type is asked first. */
    static FlowReader.Mode modeOf(JsonNode bookmark) {
      String chartType = bookmark.path("chartType").asString("");
      return switch (bookmark.path("flows_merge_type").asString(chartType)) {
        case "list", "top-paths", "paths" -> FlowReader.Mode.PATHS;
        case "tree" -> FlowReader.Mode.TREE;
        default -> FlowReader.Mode.SANKEY;
      };
    }

    private FlowReader reader() {
      return new FlowReader(chosen.orElse(FlowReader.Mode.SANKEY), segments);
    }
  }

  private static BadValueException misfit(String type) {
    if (type.equals("flows")) {
      return new BadValueException("that is a flow; use load(\"saved_flow\")");
    }
    return new BadValueException(
        Charts.TYPES.contains(type)
            ? "that is no flow; use load(\"saved_report\")"
            : "its type is '%s'; only Insights, funnel, retention and flow reports can be run"
                .formatted(type));
  }
}
