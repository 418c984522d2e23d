package io.github.sparkmixpanel.cli.check;

import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.ExitCode;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.EventOptions;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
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
    ProjectCheck check = new ProjectCheck(invocation.sessions(), zone);
    invocation
        .terminal()
        .tell(
            "The check of %s sends at most %s exports and %s queries; a project gets 60 of each an hour. It only reads."
                .formatted(check.project(), ProjectCheck.MOST_EXPORTS, ProjectCheck.MOST_QUERIES));
    if (!dryRun) {
      report(check.run(day, today), invocation);
    }
  }

  private void report(Map<Assumption, Finding> findings, Invocation invocation) {
    invocation
        .output(format.get())
        .rows(
            List.of("assumption", "verdict", "evidence"),
            findings.entrySet().stream()
                .map(found -> row(found.getKey(), found.getValue()))
                .toList());
    if (findings.values().stream().anyMatch(found -> found.verdict() == Finding.Verdict.FAILS)) {
      throw new CommandFailure(
          ExitCode.FAILURE,
          "Not every assumption holds. docs/reference/assumptions.md says what follows from each.");
    }
  }

  private static List<String> row(Assumption assumption, Finding finding) {
    return List.of(
        Spelling.of(assumption),
        Spelling.of(finding.verdict()).replace('_', ' '),
        finding.evidence());
  }
}
