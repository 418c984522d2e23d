package io.github.sparkmixpanel.cli.check;

import static java.util.Objects.requireNonNull;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.spark.SparkEngine;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.Query;
import io.github.sparkmixpanel.support.json.Json;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Runs each {@link ReportProbe} in Mixpanel and in Spark. It only reads. */
record ReportCheck(Invocation invocation, ZoneId exportZone, ZoneId reportZone) {
  /** One for the sample, and one for the events of all the reports. */
  static final int MOST_EXPORTS = 2;

  static final int MOST_QUERIES = ReportProbe.values().length;
  private static final String VIEW = "events";

  /** Returns a finding for each report, in their order. */
  Map<ReportProbe, Finding> run(ReportSubject subject, LocalDate lastDay) {
    LocalDate firstDay = lastDay.minusDays(ReportProbe.DAYS - 1);
    Map<String, String> export =
        Map.of(
            EventOptions.EVENTS.name(),
                Json.array(List.of(subject.first(), subject.second())).toString(),
            EventOptions.PROJECT_TIMEZONE.name(), exportZone.getId(),
            EventOptions.CHUNK_DAYS.name(), Integer.toString(EventOptions.MAX_CHUNK_DAYS));
    Map<ReportProbe, Finding> findings = new EnumMap<>(ReportProbe.class);
    try (SparkEngine spark =
            SparkEngine.start(
                invocation, Runtime.getRuntime().availableProcessors(), ProjectCheck.IMPATIENT);
        Workspace mixpanel = invocation.workspace().options(ProjectCheck.IMPATIENT).open()) {
      spark.download(
          VIEW,
          export,
          firstDay.atStartOfDay(reportZone).toInstant(),
          lastDay.plusDays(1).atStartOfDay(reportZone).toInstant());
      for (ReportProbe probe : ReportProbe.values()) {
        findings.put(
            probe,
            probe
                .queryOf(subject, firstDay)
                .map(query -> compare(query, mixpanel, spark))
                .orElse(Finding.unknown("no sampled property is a plain word")));
      }
    }
    return findings;
  }

  /** Every other report counts the same events, so a difference in the totals comes first. */
  static String ruleOf(ReportProbe probe, Map<ReportProbe, Finding> findings) {
    Predicate<ReportProbe> differs =
        each -> requireNonNull(findings.get(each)).verdict() == Finding.Verdict.FAILS;
    if (!differs.test(probe)) {
      return "";
    }
    return probe != ReportProbe.TOTALS && differs.test(ReportProbe.TOTALS)
        ? "as for totals; or " + probe.rule()
        : probe.rule();
  }

  private Finding compare(Query<?> query, Workspace mixpanel, SparkEngine spark) {
    return Finding.attempt(
        () ->
            ReportDifference.between(
                mixpanel.query(query).table(),
                spark.compute(query.source(VIEW).reportTimezone(reportZone))),
        refused -> false);
  }
}
