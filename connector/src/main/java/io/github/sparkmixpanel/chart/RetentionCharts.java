package io.github.sparkmixpanel.chart;

import io.github.sparkmixpanel.chart.ReportChart.GridRow;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.RetentionQuery;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.RetentionGrammar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A grid for each segment, all shaded on one scale. */
record RetentionCharts(QuerySettings settings) implements ChartMaker {
  @Override
  public String title(QueryWords words) {
    return "Retention: %s, then %s"
        .formatted(
            words.names(RetentionGrammar.BORN_EVENT).get(0),
            words.names(RetentionGrammar.RETURN_EVENT).get(0));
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
            slice ->
                new ReportChart.Grid(
                    slice.get(0).sliceName(), scale, unit(), cohorts(slice), average(slice)));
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
    return row.marked(isOfRates() ? row.share("rate") : row.amount("count"));
  }

  private Optional<GridRow> average(List<ReportRow> rows) {
    Map<Integer, List<ReportRow>> finished =
        rows.stream()
            .filter(row -> !row.isUnfinished())
            .collect(Collectors.groupingBy(row -> row.position("bucket")));
    return finished.keySet().stream()
        .max(Integer::compare)
        .filter(any -> isOfRates())
        .map(
            last ->
                IntStream.rangeClosed(0, last)
                    .mapToObj(bucket -> averageOf(finished.getOrDefault(bucket, List.of())))
                    .toList())
        .map(cells -> new GridRow("average", Datum.MISSING, cells));
  }

  /** Mixpanel weighs each cohort's count by its size. */
  private static Datum averageOf(List<ReportRow> cohorts) {
    double counts = 0;
    double sizes = 0;
    for (ReportRow cohort : cohorts) {
      double size = cohort.amount("cohort_size").number();
      counts += cohort.amount("count").number() * size;
      sizes += size * size;
    }
    return Double.isFinite(counts / sizes) ? Datum.share(counts / sizes) : Datum.MISSING;
  }

  private boolean isOfRates() {
    return settings.get(RetentionGrammar.MATH) == RetentionQuery.Measure.RETENTION_RATE;
  }

  private String unit() {
    return settings.get(RetentionGrammar.BUCKET_SIZES).isEmpty()
        ? Spelling.of(settings.get(RetentionGrammar.RETENTION_UNIT))
        : "bucket";
  }
}
