package io.github.sparkmixpanel.chart;

import io.github.sparkmixpanel.chart.ReportChart.Bar;
import io.github.sparkmixpanel.query.parse.FlowGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Trees of bars. A sankey's rows do not say what led to what, so it gets a list for each step. */
record FlowCharts(QuerySettings settings) implements ChartMaker {
  @Override
  public String title(QueryWords words) {
    return "Flow around " + String.join(", ", words.names(FlowGrammar.EVENT));
  }

  @Override
  public List<String> breakdowns(List<String> columns) {
    int segments = settings.get(FlowGrammar.SEGMENTS).size();
    return columns.subList(columns.size() - segments, columns.size());
  }

  @Override
  public Stream<ReportChart> charts(List<ReportRow> rows) {
    return switch (settings.get(FlowGrammar.MODE)) {
      case SANKEY -> steps(rows);
      // Paths that start alike stay apart: merging them would add up their users.
      case PATHS -> trees(rows, "step", "count");
      case TREE -> trees(rows, "depth", "total_count");
    };
  }

  private static Stream<ReportChart> steps(List<ReportRow> rows) {
    Scale scale = Scale.over(rows.stream().map(row -> row.amount("count")));
    return ReportRow.groups(rows, row -> row.position("step"))
        .map(step -> ReportRow.largestFirst(step, row -> row.text("event")))
        .map(
            step ->
                new ReportChart.Bars(
                    "Step " + step.get(0).position("step"),
                    scale,
                    Lists.map(step, FlowCharts::node)));
  }

  private static Bar node(ReportRow row) {
    return new Bar(
        ReportRow.name(row.text("event"), row.segmentName()), 0, row.amount("count"), "");
  }

  private static Stream<ReportChart> trees(List<ReportRow> rows, String depth, String count) {
    Scale scale = Scale.over(rows.stream().map(row -> row.amount(count)));
    return ReportRow.groups(rows, ReportRow::segment)
        .map(
            tree ->
                new ReportChart.Bars(tree.get(0).segmentName(), scale, nodes(tree, depth, count)));
  }

  /** Each node is remarked with its share of its root, which comes before it. */
  private static List<Bar> nodes(List<ReportRow> rows, String depth, String count) {
    List<Bar> nodes = new ArrayList<>();
    double root = Double.NaN;
    for (ReportRow row : rows) {
      Datum value = row.amount(count);
      if (row.position(depth) == 0) {
        root = value.number();
      }
      Datum share = Datum.share(value.number() / root);
      String remark = share.isDrawn() ? share.text() : "";
      nodes.add(new Bar(row.text("event"), row.position(depth), value, remark));
    }
    return nodes;
  }
}
