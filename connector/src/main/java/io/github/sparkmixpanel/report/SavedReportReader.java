package io.github.sparkmixpanel.report;

import static io.github.sparkmixpanel.report.ResultType.DATE;
import static io.github.sparkmixpanel.report.ResultType.STRING;
import static io.github.sparkmixpanel.report.ResultType.STRING_ARRAY;
import static io.github.sparkmixpanel.report.ResultType.TIMESTAMP;

import io.github.sparkmixpanel.json.IsoTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a saved Insights, funnel or retention report. Its kind and its breakdowns are unknown until
 * the reply comes, so there are columns for all three, and the segments are an array.
 */
final class SavedReportReader implements ReplyReader {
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
  public Stream<Cells> rows(ReplyNode reply) {
    List<String> breakdowns =
        reply.get("headers").itemsIfAny().stream()
            .skip(1)
            .map(ReplyNode::text)
            .filter(header -> !KINDS.contains(header))
            .toList();
    Function<ReplyNode, Stream<Cells>> period =
        all -> all.fields().stream().flatMap(metric -> rowsOf(metric, breakdowns));
    return reply.get("time_comparison").isAbsent()
        ? period.apply(reply.get("series")).map(row -> row.and("current"))
        : Series.ofBothPeriods(reply, period);
  }

  /** Tells the kinds apart by what they hold; each reader then checks the rest. */
  private static Stream<Cells> rowsOf(ReplyNode metric, List<String> breakdowns) {
    int levels = breakdowns.size();
    Function<Series, Cells> named =
        series -> Cells.of(series.name(), breakdowns, series.segments());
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

  private static Stream<Cells> dated(DatedSeries dated) {
    ReplyNode data = dated.series().data();
    Cells when = when(dated.date());
    return data.json().has(RetentionCohorts.COUNTS) ? retention(data, when) : funnel(data, when);
  }

  private static Stream<Cells> undated(ReplyNode data) {
    return data.json().has(FunnelSteps.COUNT)
        ? funnel(data, Cells.nullsFor(WHEN))
        : data.fields().stream().map(SavedReportReader::insights);
  }

  private static Cells insights(ReplyNode point) {
    Cells when = Totals.isTotal(point) ? Cells.nullsFor(WHEN) : when(point);
    return when.then(
        widened(Cells.NONE.and(point.doubleOrNull()), List.of(ResultType.DOUBLE.named("count"))));
  }

  private static Stream<Cells> funnel(ReplyNode funnel, Cells when) {
    return FunnelSteps.byMeasure(funnel).map(step -> when.then(widened(step, FunnelSteps.COLUMNS)));
  }

  private static Stream<Cells> retention(ReplyNode cohort, Cells when) {
    return RetentionCohorts.buckets(cohort)
        .map(bucket -> when.then(widened(bucket.cells(), RetentionCohorts.BUCKET_COLUMNS)));
  }

  private static Cells when(ReplyNode field) {
    IsoTime time = field.keyAsTime();
    return Cells.of(
        time.local().toLocalDate(), time.hasOffset() ? time.instantIn(ZoneOffset.UTC) : null);
  }

  /** Spreads the values of one kind over the measures of all, leaving the others null. */
  private static Cells widened(Cells cells, List<ResultColumn> own) {
    List<@Nullable Object> values = cells.toList();
    Cells all = Cells.NONE;
    for (ResultColumn column : MEASURES) {
      all = all.and(own.contains(column) ? values.get(own.indexOf(column)) : null);
    }
    return all;
  }
}
