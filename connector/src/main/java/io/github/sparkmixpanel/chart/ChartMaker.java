package io.github.sparkmixpanel.chart;

import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.InsightsQuery;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.RetentionQuery;
import java.util.List;
import java.util.stream.Stream;

/** Makes the charts of one kind of report. */
sealed interface ChartMaker permits InsightsCharts, FunnelCharts, RetentionCharts, FlowCharts {
  static ChartMaker of(Query<?> query) {
    if (query instanceof InsightsQuery) {
      return new InsightsCharts(query.settings());
    } else if (query instanceof FunnelQuery) {
      return new FunnelCharts(query.settings());
    } else if (query instanceof RetentionQuery) {
      return new RetentionCharts(query.settings());
    }
    return new FlowCharts(query.settings());
  }

  /** Names the report by its events. */
  String title(QueryWords words);

  /** Picks the breakdowns by their place, since one may be named {@code date} or be renamed. */
  List<String> breakdowns(List<String> columns);

  Stream<ReportChart> charts(List<ReportRow> rows);
}
