package io.github.sparkmixpanel.client.report;

import static io.github.sparkmixpanel.client.table.ResultType.DATE;
import static io.github.sparkmixpanel.client.table.ResultType.STRING;
import static io.github.sparkmixpanel.client.table.ResultType.STRING_ARRAY;
import static io.github.sparkmixpanel.client.table.ResultType.TIMESTAMP;

import io.github.sparkmixpanel.client.table.ReplyNode;
import io.github.sparkmixpanel.client.table.ResultColumn;
import io.github.sparkmixpanel.client.table.ResultType;
import io.github.sparkmixpanel.support.json.IsoTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a saved Insights, funnel or retention report. Its kind and its breakdowns are unknown until
 * the reply comes, so there are columns for all three, and the segments are an array.
 *
 * @param limit the most segments, if the request says so
 */
record SavedReportReader(OptionalInt limit) implements ReplyReader {
  /** Headers that name the kind of report, and not a level of segments. */
  private static final Set<String> KINDS = Set.of("$funnel", "$retention");

  private static final List<ResultColumn> WHEN =
      List.of(DATE.named("date"), TIMESTAMP.named("time"));
  private static final List<ResultColumn> MEASURES =
      ResultColumn.concat(FunnelSteps.COLUMNS, RetentionCohorts.BUCKET_COLUMNS).stream()
          .distinct()
          .toList();

  @Override
  public List<ResultColumn> columns() {
    return ResultColumn.concat(
        List.of(
            STRING.named("metric"),
            STRING_ARRAY.named("breakdowns"),
            STRING_ARRAY.named("segments")),
        WHEN,
        MEASURES,
        List.of(Series.PERIOD));
  }

  @Override
  public Stream<RowValues> rows(ReplyNode reply) {
    List<String> breakdowns =
        reply.get("headers").itemsIfAny().stream()
            .skip(1)
            .map(ReplyNode::text)
            .filter(header -> !KINDS.contains(header))
            .toList();
    Function<ReplyNode, Stream<RowValues>> period =
        all -> all.fields().stream().flatMap(metric -> rowsOf(metric, breakdowns));
    return reply.get("time_comparison").isAbsent()
        ? period.apply(reply.get("series")).map(row -> row.and("current"))
        : Series.ofBothPeriods(reply, period);
  }

  @Override
  public String segmentAdvice() {
    return limit.isPresent()
        ? ReplyReader.segmentAdvice(limit.getAsInt(), InlineReport.MAX_LIMIT)
        : ReplyReader.super.segmentAdvice();
  }

  /** Tells the kinds apart by what they hold; each reader then checks the rest. */
  private static Stream<RowValues> rowsOf(ReplyNode metric, List<String> breakdowns) {
    int levels = breakdowns.size();
    Function<Series, RowValues> named =
        series -> RowValues.of(series.name(), breakdowns, series.segments());
    if (Series.of(metric).split(levels).anyMatch(series -> isDated(series.data()))) {
      return DatedSeries.of(metric, levels)
          .flatMap(dated -> dated(dated).map(named.apply(dated.series())::then));
    }
    return Series.of(metric)
        .split(levels)
        .flatMap(series -> undated(series.data()).map(named.apply(series)::then));
  }

  /** Returns whether the fields of this level are cohorts, or the funnels of a trend. */
  private static boolean isDated(ReplyNode level) {
    return level
        .json()
        .valueStream()
        .anyMatch(value -> value.has(FunnelSteps.COUNT) || value.has(RetentionCohorts.COUNTS));
  }

  private static Stream<RowValues> dated(DatedSeries dated) {
    ReplyNode data = dated.series().data();
    RowValues when = when(dated.date());
    return data.json().has(RetentionCohorts.COUNTS) ? retention(data, when) : funnel(data, when);
  }

  private static Stream<RowValues> undated(ReplyNode data) {
    return data.json().has(FunnelSteps.COUNT)
        ? funnel(data, RowValues.nullsFor(WHEN))
        : data.fields().stream().map(SavedReportReader::insights);
  }

  private static RowValues insights(ReplyNode point) {
    RowValues when = Totals.isTotal(point) ? RowValues.nullsFor(WHEN) : when(point);
    return when.then(
        widened(
            RowValues.NONE.and(point.doubleOrNull()), List.of(ResultType.DOUBLE.named("count"))));
  }

  private static Stream<RowValues> funnel(ReplyNode funnel, RowValues when) {
    return FunnelSteps.byMeasure(funnel).map(step -> when.then(widened(step, FunnelSteps.COLUMNS)));
  }

  private static Stream<RowValues> retention(ReplyNode cohort, RowValues when) {
    return RetentionCohorts.buckets(cohort)
        .map(bucket -> when.then(widened(bucket.cells(), RetentionCohorts.BUCKET_COLUMNS)));
  }

  private static RowValues when(ReplyNode field) {
    IsoTime time = field.keyAsTime();
    return RowValues.of(
        time.local().toLocalDate(), time.hasOffset() ? time.instantIn(ZoneOffset.UTC) : null);
  }

  /**
   * Puts one kind of report's values into the columns shared by all kinds, leaving the others null.
   */
  private static RowValues widened(RowValues cells, List<ResultColumn> own) {
    List<@Nullable Object> values = cells.toList();
    RowValues all = RowValues.NONE;
    for (ResultColumn column : MEASURES) {
      all = all.and(own.contains(column) ? values.get(own.indexOf(column)) : null);
    }
    return all;
  }
}
