package io.github.sparkmixpanel.cli.check;

import static io.github.sparkmixpanel.option.Option.quote;

import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.ExitCode;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.runtime.RuntimeRequirement;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.support.Lists;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code check}. */
@Command(
    name = "check",
    description =
        "Check what the connector assumes of Mixpanel on your project, in a few read-only requests.",
    footer = {
      "mp-spark check --dry-run",
      "mp-spark check --reports --report-timezone Europe/Paris",
      "mp-spark check --date 2025-01-31 --project-timezone US/Pacific"
    })
public final class CheckCommand implements CommandAction {
  @Option(
      names = "--date",
      paramLabel = "DATE",
      description = "A past day that has events. Default: ${DEFAULT-VALUE}.")
  private String date = "2 days ago";

  @Option(
      names = "--project-timezone",
      paramLabel = "ZONE",
      description =
          "As your reads set it, for a project created before 2023. Default: ${DEFAULT-VALUE}.")
  private String timezone = "UTC";

  @Option(
      names = "--reports",
      description =
          "In place of that, run a few small reports in Mixpanel and in Spark, and compare them.")
  private boolean reports;

  @Option(
      names = "--report-timezone",
      paramLabel = "ZONE",
      description =
          "For --reports: the zone in the project's settings. Default: --project-timezone.")
  private @Nullable String reportTimezone;

  @Option(names = "--dry-run", description = "Say how many requests it would send, and send none.")
  private boolean dryRun;

  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.TABLE);

  @Override
  public void run(Invocation invocation) {
    ZoneId zone =
        CommandFailure.parseFlag("--project-timezone", EventOptions.PROJECT_TIMEZONE, timezone)
            .normalized();
    LocalDate today = LocalDate.now(zone);
    LocalDate day = CommandFailure.parseFlag("--date", EventOptions.FROM_DATE, date).resolve(today);
    if (!day.isBefore(today)) {
      throw CommandFailure.usage(
          "--date is " + day + ", which is not over: choose an earlier day.");
    }
    if (reportTimezone != null && !reports) {
      throw CommandFailure.usage("--report-timezone is for --reports: add that, or leave it out.");
    }
    ZoneId reportZone =
        reportTimezone == null
            ? zone
            : CommandFailure.parseFlag(
                "--report-timezone", EventOptions.PROJECT_TIMEZONE, reportTimezone);
    ProjectCheck check = new ProjectCheck(invocation.sessions(), zone);
    invocation
        .terminal()
        .tell(
            "The check of %s sends at most %s exports and %s queries; a project gets 60 of each an hour. It only reads."
                .formatted(
                    check.project(),
                    reports ? ReportCheck.MOST_EXPORTS : ProjectCheck.MOST_EXPORTS,
                    reports ? ReportCheck.MOST_QUERIES : ProjectCheck.MOST_QUERIES));
    if (dryRun) {
      return;
    }
    if (reports) {
      RuntimeRequirement.SPARK.check();
      ReportSubject subject = subjectOf(check.sample(day), day, invocation);
      reportDifferences(
          new ReportCheck(invocation, zone, reportZone).run(subject, day), invocation);
    } else {
      report(check.run(day, today), invocation);
    }
  }

  private static ReportSubject subjectOf(
      List<SampledEvent> sample, LocalDate day, Invocation invocation) {
    if (sample.isEmpty()) {
      throw new CommandFailure(ExitCode.FAILURE, day + " has no events: choose another --date.");
    }
    ReportSubject subject = ReportSubject.of(sample);
    invocation.note(
        "The reports are of %s and %s%s, in the %s days up to %s."
            .formatted(
                quote(subject.first()),
                quote(subject.second()),
                subject.text().map(text -> ", by " + quote(text.getKey())).orElse(""),
                ReportProbe.DAYS,
                day));
    return subject;
  }

  private void reportDifferences(Map<ReportProbe, Finding> findings, Invocation invocation) {
    invocation
        .output(format.get())
        .rows(
            List.of("report", "verdict", "evidence", "rule"),
            findings.entrySet().stream()
                .map(
                    found ->
                        Lists.plus(
                            row(found.getKey(), found.getValue()),
                            List.of(ReportCheck.ruleOf(found.getKey(), findings))))
                .toList());
    requireNoFailure(
        findings.values(),
        "The engines differ. docs/reference/counting.md has the rules that Spark follows.");
  }

  private void report(Map<Assumption, Finding> findings, Invocation invocation) {
    invocation
        .output(format.get())
        .rows(
            List.of("assumption", "verdict", "evidence"),
            findings.entrySet().stream()
                .map(found -> row(found.getKey(), found.getValue()))
                .toList());
    requireNoFailure(
        findings.values(),
        "Not every assumption holds. docs/reference/assumptions.md says what follows from each.");
  }

  private static void requireNoFailure(Collection<Finding> findings, String message) {
    if (findings.stream().anyMatch(found -> found.verdict() == Finding.Verdict.FAILS)) {
      throw new CommandFailure(ExitCode.FAILURE, message);
    }
  }

  private static List<String> row(Enum<?> checked, Finding finding) {
    return List.of(
        Spelling.of(checked), Spelling.of(finding.verdict()).replace('_', ' '), finding.evidence());
  }
}
