package io.github.sparkmixpanel.cli.chart;

import io.github.sparkmixpanel.cli.chart.ReportChart.GridRow;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.RetentionQuery;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.RetentionGrammar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A grid for each segment, all shaded on one scale. */
record RetentionCharts(QuerySettings settings) implements ChartMaker {
  @Override
  public String kind() {
    return "Retention";
  }

  @Override
  public List<String> breakdowns(List<String> columns) {
    return columns.subList(0, columns.indexOf("cohort_date"));
  }

  @Override
  public Stream<ReportChart> charts(List<ReportRow> rows) {
    Scale scale = Scale.over(rows.stream().map(this::cell));
    return ReportRow.groups(ReportRow.largestFirst(rows, ReportRow::segment), ReportRow::slice)
        .map(
            slice -> new ReportChart.Grid(slice.get(0).sliceName(), scale, unit(), cohorts(slice)));
  }

  private List<GridRow> cohorts(List<ReportRow> rows) {
    return ReportRow.groups(rows, row -> row.text("cohort_date"))
        .map(this::cohort)
        .sorted(Comparator.comparing(GridRow::cohort))
        .toList();
  }

  private GridRow cohort(List<ReportRow> rows) {
    int last = rows.stream().mapToInt(row -> row.position("bucket")).max().orElseThrow();
    List<Datum> cells = new ArrayList<>(Collections.nCopies(last + 1, Datum.MISSING));
    rows.forEach(row -> cells.set(row.position("bucket"), cell(row)));
    return new GridRow(rows.get(0).text("cohort_date"), rows.get(0).amount("cohort_size"), cells);
  }

  private Datum cell(ReportRow row) {
    return settings.get(RetentionGrammar.MATH) == RetentionQuery.Measure.RETENTION_RATE
        ? row.share("rate")
        : row.amount("count");
  }

  private String unit() {
    return settings.get(RetentionGrammar.BUCKET_SIZES).isEmpty()
        ? Spelling.of(settings.get(RetentionGrammar.RETENTION_UNIT))
        : "bucket";
  }
}
