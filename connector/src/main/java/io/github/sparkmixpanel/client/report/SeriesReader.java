package io.github.sparkmixpanel.client.report;

import static io.github.sparkmixpanel.client.table.ResultType.DATE;
import static io.github.sparkmixpanel.client.table.ResultType.DOUBLE;
import static io.github.sparkmixpanel.client.table.ResultType.STRING;
import static io.github.sparkmixpanel.client.table.ResultType.TIMESTAMP;

import io.github.sparkmixpanel.client.report.InlineReport.Shape;
import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.option.DistinctNames;
import io.github.sparkmixpanel.support.json.IsoTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Reads the {@code series} of an inline Insights, funnel or retention report.
 *
 * @param before the columns to the left of the breakdowns
 * @param after those to their right
 */
record SeriesReader(
    InlineReport report,
    List<ResultColumn> before,
    List<ResultColumn> after,
    Function<ReplyNode, Stream<RowValues>> rowsOfSeries)
    implements ReplyReader {
  private static final ResultColumn EVENT = STRING.named("event");
  private static final List<ResultColumn> COUNT = List.of(DOUBLE.named("count"));

  static SeriesReader totals(InlineReport report) {
    return new SeriesReader(
        report,
        List.of(EVENT),
        COUNT,
        eachSeries(
            report,
            series ->
                series.data().fields().stream()
                    .map(total -> named(series).and(Totals.valueOf(total)))));
  }

  static SeriesReader timeseries(InlineReport report) {
    return new SeriesReader(
        report,
        List.of(dateColumn(report), EVENT),
        COUNT,
        eachSeries(
            report,
            series ->
                series.data().fields().stream()
                    .map(
                        point ->
                            date(point, report).then(named(series)).and(point.doubleOrNull()))));
  }

  static SeriesReader funnelSteps(InlineReport report) {
    return new SeriesReader(
        report,
        List.of(),
        FunnelSteps.COLUMNS,
        eachSeries(
            report,
            series ->
                FunnelSteps.byMeasure(series.data()).map(RowValues.each(series.segments())::then)));
  }

  static SeriesReader funnelTrends(InlineReport report) {
    return new SeriesReader(
        report,
        List.of(dateColumn(report)),
        FunnelSteps.COLUMNS,
        eachDate(
            report,
            (series, day) ->
                FunnelSteps.byMeasure(series.data())
                    .map(date(day, report).then(RowValues.each(series.segments()))::then)));
  }

  static SeriesReader retention(InlineReport report) {
    return new SeriesReader(
        report,
        List.of(),
        RetentionCohorts.COLUMNS,
        eachDate(
            report,
            (series, date) ->
                RetentionCohorts.buckets(series.data())
                    .map(RetentionCohorts.Bucket::cells)
                    .map(RowValues.each(series.segments()).and(date.keyAsDate())::then)));
  }

  @Override
  public List<ResultColumn> columns() {
    List<ResultColumn> period = report.compared() ? List.of(Series.PERIOD) : List.of();
    List<String> taken =
        ResultColumn.concat(before, after, period).stream().map(ResultColumn::name).toList();
    List<ResultColumn> breakdowns =
        DistinctNames.of(report.breakdowns(), taken).stream().map(STRING::named).toList();
    return ResultColumn.concat(before, breakdowns, after, period);
  }

  @Override
  public Stream<RowValues> rows(ReplyNode reply) {
    return report.compared()
        ? Series.ofBothPeriods(reply, this::rowsOfPeriod)
        : rowsOfPeriod(reply.get("series"));
  }

  @Override
  public String segmentAdvice() {
    return ReplyReader.segmentAdvice(report.limit(), InlineReport.MAX_LIMIT);
  }

  private Stream<RowValues> rowsOfPeriod(ReplyNode series) {
    // Without a column for the metric's name, the rows of two could not be told apart.
    if (!before.contains(EVENT) && series.fields().size() > 1) {
      throw series.unexpected("expected one metric but found " + series.fields().size());
    }
    return rowsOfSeries.apply(series);
  }

  private static Function<ReplyNode, Stream<RowValues>> eachSeries(
      InlineReport report, Function<Series, Stream<RowValues>> reader) {
    return all -> Series.allIn(all, report.breakdowns().size()).flatMap(reader);
  }

  private static Function<ReplyNode, Stream<RowValues>> eachDate(
      InlineReport report, BiFunction<Series, ReplyNode, Stream<RowValues>> reader) {
    return all ->
        DatedSeries.allIn(all, report.breakdowns().size())
            .flatMap(dated -> reader.apply(dated.series(), dated.date()));
  }

  private static RowValues named(Series series) {
    return RowValues.of(series.name()).then(RowValues.each(series.segments()));
  }

  private static ResultColumn dateColumn(InlineReport report) {
    return (report.hourly() ? TIMESTAMP : DATE).named("date");
  }

  private static RowValues date(ReplyNode point, InlineReport report) {
    if (report.shape() == Shape.INSIGHTS_TABLE && Totals.isTotal(point)) {
      return RowValues.NONE.and(null);
    }
    if (!report.hourly()) {
      return RowValues.of(point.keyAsDate());
    }
    IsoTime hour = point.keyAsTime();
    if (!hour.hasOffset()) {
      throw point.unexpected("the key should be a time with its offset from UTC");
    }
    return RowValues.of(hour.instantIn(ZoneOffset.UTC));
  }
}
