package io.github.sparkmixpanel.chart;

import io.github.sparkmixpanel.QueryResult;
import io.github.sparkmixpanel.SqlResult;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.client.report.Report;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.query.FunnelQuery;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.query.QueryKind;
import io.github.sparkmixpanel.query.Unit;
import io.github.sparkmixpanel.query.compute.rules.Completeness;
import io.github.sparkmixpanel.query.compute.rules.CoveredDays;
import io.github.sparkmixpanel.query.parse.EngineGrammar;
import io.github.sparkmixpanel.query.parse.FunnelGrammar;
import io.github.sparkmixpanel.query.parse.QuerySettings;
import io.github.sparkmixpanel.query.parse.SharedGrammar;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.support.Lists;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * All that is shown of a report.
 *
 * @param dates the days that the report covers, and their zone
 * @param charts none if there are no rows
 * @param needsTable whether the table has figures worth reading that the charts lack
 * @param hasUnfinished whether any number is marked as not having ended
 * @param query each option in words, by its heading
 * @param qualifiers those of them without which the title would mislead
 */
public record ReportView(
    String title,
    String dates,
    ReportOrigin origin,
    List<ReportChart> charts,
    ReadableTable table,
    boolean needsTable,
    boolean hasUnfinished,
    Map<String, String> query,
    Map<String, String> qualifiers) {
  /** The result must have the columns of the query's DataFrame. */
  public static ReportView of(Query<?> query, QueryResult reply, ReportOrigin origin) {
    SqlResult result = reply.table();
    ChartMaker maker = ChartMaker.of(query);
    QueryWords words = new QueryWords(withDefaultsWorthSaying(query));
    List<String> breakdowns = maker.breakdowns(result.columns());
    Instant now = onProjectsDate(query.settings(), reply, origin.time());
    Completeness completeness = completeness(query, now);
    // A total over the whole range is not marked. The dates say if that has not ended.
    List<ReportRow> rows =
        rows(query, result, row -> completeness.hasOwnTime(row) && !completeness.hasEnded(row));
    return new ReportView(
        maker.title(words) + (breakdowns.isEmpty() ? "" : " by " + String.join(" / ", breakdowns)),
        dates(query.settings(), reply, now),
        origin,
        maker.charts(rows).toList(),
        ReadableTable.of(result, breakdowns),
        query instanceof FunnelQuery,
        rows.stream().anyMatch(ReportRow::isUnfinished),
        words.all(),
        words.qualifiers());
  }

  /** Returns the bars of every chart. Laid out together, their lengths can be compared. */
  public List<ReportChart.Bar> bars() {
    return Lists.only(ReportChart.Bars.class, charts).stream()
        .flatMap(chart -> chart.bars().stream())
        .toList();
  }

  static List<ReportRow> rows(
      Query<?> query, SqlResult result, Predicate<List<@Nullable Object>> isUnfinished) {
    List<String> columns = result.columns();
    List<String> breakdowns = ChartMaker.of(query).breakdowns(columns);
    boolean isCompared = query.settings().find(SharedGrammar.TIME_COMPARISON).isPresent();
    int first = breakdowns.isEmpty() ? 0 : columns.indexOf(breakdowns.get(0));
    return Lists.map(
        result.rows(),
        row ->
            new ReportRow(
                columns,
                row,
                row.subList(first, first + breakdowns.size()),
                isCompared ? String.valueOf(row.get(columns.indexOf("period"))) : "",
                isUnfinished.test(row)));
  }

  public static Completeness completeness(Query<?> query, Instant now) {
    QueryKind kind =
        new RawOptions(query.toOptions(), Map.of()).resource().queryKind().orElseThrow();
    LocalDate today = CoveredDays.of(query.settings(), now).calendar().today();
    return new Completeness(
        query.settings(), Report.of(kind.report(query.settings(), today)).columns(), now);
  }

  /**
   * Mixpanel ends a report of the last days on the project's today, which may not be UTC's. This
   * moves the time to that date, so that the right day counts as unfinished.
   */
  private static Instant onProjectsDate(QuerySettings settings, QueryResult reply, Instant now) {
    if (knowsZone(settings)
        || settings.find(SharedGrammar.FROM_DATE).isPresent()
        || settings.get(SharedGrammar.UNIT) == Unit.HOUR) {
      return now;
    }
    LocalDate inUtc = LocalDate.ofInstant(now, ZoneOffset.UTC);
    long daysAhead = ChronoUnit.DAYS.between(inUtc, reply.toDate().orElse(inUtc));
    return Math.abs(daysAhead) == 1 ? now.plus(Duration.ofDays(daysAhead)) : now;
  }

  private static boolean knowsZone(QuerySettings settings) {
    return EngineGrammar.isComputed(settings)
        || settings.find(EngineGrammar.REPORT_TIMEZONE).isPresent();
  }

  /** A funnel's numbers mean little without its window and its way of counting. */
  private static Map<String, String> withDefaultsWorthSaying(Query<?> query) {
    Map<String, String> options = new LinkedHashMap<>(query.toOptions());
    if (query instanceof FunnelQuery) {
      QuerySettings settings = query.settings();
      options.remove(FunnelGrammar.WINDOW_UNIT.option().name());
      options.put(
          FunnelGrammar.WINDOW_LENGTH.option().name(),
          "%s %s(s)"
              .formatted(
                  settings.get(FunnelGrammar.WINDOW_LENGTH),
                  Spelling.of(settings.get(FunnelGrammar.WINDOW_UNIT))));
      options.put(
          FunnelGrammar.MATH.option().name(), Spelling.of(settings.get(FunnelGrammar.MATH)));
    }
    return options;
  }

  private static String dates(QuerySettings settings, QueryResult reply, Instant now) {
    CoveredDays covered = CoveredDays.of(settings, now);
    DateRange asked = covered.periods().get(0);
    LocalDate first = reply.fromDate().orElse(asked.first());
    Unit unit = settings.get(SharedGrammar.UNIT);
    LocalDate last = reply.toDate().orElse(asked.last());
    boolean hasEnded = last.isBefore(covered.calendar().today());
    Predicate<LocalDate> isInsidePeriod =
        day ->
            reply.table().columns().contains("date")
                && covered.calendar().floor(day, unit).isBefore(day);

    StringBuilder text = new StringBuilder(first + " to " + last);
    if (!hasEnded) {
      text.append(" so far");
    }
    covered.periods().stream()
        .skip(1)
        .forEach(other -> text.append(", compared with " + other.first() + " to " + other.last()));
    text.append(", in ")
        .append(
            knowsZone(settings)
                ? covered.calendar().zone().getId().replaceFirst("^Z$", "UTC")
                : "the project's time zone");
    if (unit == Unit.HOUR) {
      text.append("; hours in UTC");
    }
    if (isInsidePeriod.test(first)) {
      text.append("; the first %s is partial".formatted(Spelling.of(unit)));
    }
    if (hasEnded && isInsidePeriod.test(last.plusDays(1))) {
      text.append("; the last %s is partial".formatted(Spelling.of(unit)));
    }
    return text.toString();
  }
}
