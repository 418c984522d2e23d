package io.github.sparkmixpanel.cli.fetch;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.FetchPart;
import io.github.sparkmixpanel.FetchResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.flags.OptionFlags;
import io.github.sparkmixpanel.cli.flags.ProgressFlag;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.ExitCode;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.output.ProgressBar;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.InterruptOnExit;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.runtime.RuntimeRequirement;
import io.github.sparkmixpanel.cli.spark.SparkWorkspace;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.ColumnOptions;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import io.github.sparkmixpanel.support.Lists;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** What the two fetches share. It touches Spark only to run, so help needs none. */
abstract sealed class FetchCommand implements CommandAction
    permits FetchEventsCommand, FetchProfilesCommand {
  /**
   * What the checked flags ask for.
   *
   * @param options those that depend on the clock are fixed, so that a second fetch can repeat them
   */
  record Plan(int taskSlots, Map<String, String> options) {}

  private final Resource resource;
  private final OptionFlags selection;
  private final OptionFlags patience = OptionFlags.ofPatience();

  @Mixin private final DestinationFlags destination = new DestinationFlags();

  @Option(
      names = "--parallel",
      description = "Has no effect: a fetch into a table is always parallel.")
  boolean parallel;

  @Mixin private final ProgressFlag progress = new ProgressFlag();
  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.JSON);

  FetchCommand(Resource resource, OptionFlags selection) {
    this.resource = resource;
    this.selection =
        selection
            .add(ColumnOptions.COLUMNS)
            .add(DuckDbOptions.BATCH_SIZE)
            .add(DuckDbOptions.ON_CONFLICT)
            .add(DuckDbOptions.MERGE_SCHEMA);
  }

  /** Checks the flags against each other, before Spark starts. */
  abstract Plan plan(OptionFlags flags, SparkWorkspace workspace);

  @Override
  public void addFlags(CommandSpec command) {
    selection.addTo(command);
    patience.addTo(command);
  }

  @Override
  public void run(Invocation invocation) {
    destination.check(format.get());
    patience.checked();
    Plan plan =
        plan(
            selection,
            new SparkWorkspace(invocation, invocation.workspace().options(patience.given())));
    Fetch fetch = destination.fetch().options(plan.options());
    RuntimeRequirement.SPARK.check();
    SparkWorkspace spark =
        new SparkWorkspace(invocation, destination.workspace(invocation).options(patience.given()));
    spark.requireLogin();
    if (destination.isStdout()) {
      PrintedRows rows = new PrintedRows(resource, format.get());
      if (spark.withSpark(1, workspace -> rows.print(workspace, fetch, invocation)) == 0) {
        new UnmatchedFilters(plan.options()).warnOfNoRows("");
      }
      return;
    }
    try (InterruptOnExit interrupt =
        new InterruptOnExit(invocation.terminal(), "fetch", "It is stored whole or not at all")) {
      FetchResult result = store(spark, fetch, plan, interrupt);
      FailedParts.report(
          () -> invocation.output(format.get()).object(summaryOf(result)),
          result.isComplete(),
          () -> failureOf(result, plan, invocation));
    }
  }

  private FetchResult store(
      SparkWorkspace spark, Fetch fetch, Plan plan, InterruptOnExit interrupt) {
    try (ProgressBar bar = progress.start(spark.invocation())) {
      Fetch shown = fetch.onProgress(bar::show);
      bar.enter("starting Spark");
      return spark.withSpark(
          plan.taskSlots(),
          workspace -> {
            bar.enter("asking Mixpanel");
            FetchResult result =
                interrupt.during(
                    () ->
                        resource == Resource.EVENTS
                            ? workspace.fetchEvents(shown)
                            : workspace.fetchProfiles(shown));
            warnOfUnmatched(result, plan, workspace);
            return result;
          });
    }
  }

  private void warnOfUnmatched(FetchResult result, Plan plan, Workspace workspace) {
    UnmatchedFilters filters = new UnmatchedFilters(plan.options());
    if (result.isComplete() && result.rows() + result.skippedRows() == 0) {
      filters.warnOfNoRows(destination.replaces() ? ", so what was replaced is now empty" : "");
    } else if (result.isComplete() && !plan.options().containsKey(EventOptions.LIMIT.name())) {
      filters.warnOfNamesMissingFrom(result.table(), workspace);
    }
  }

  private CommandFailure failureOf(FetchResult result, Plan plan, Invocation invocation) {
    FailedParts failed = new FailedParts(result.failed(), invocation);
    if (failed.fullDisk().isPresent() && (result.succeeded().isEmpty() || destination.replaces())) {
      return failed.fullDisk().get();
    }
    String causes =
        failed.describe(
            "%s of %s parts failed:"
                .formatted(
                    result.failed().size(), result.failed().size() + result.succeeded().size()));
    if (destination.isEphemeral()) {
      return new CommandFailure(
          ExitCode.FAILURE, causes + "The database was temporary, so nothing is kept.");
    }
    return failed.withNextCommand(
        ExitCode.FAILURE,
        causes
            + (destination.replaces()
                ? "The table is unchanged. To replace it"
                : "To complete the table"),
        List.of(
            List.of("fetch", Spelling.of(resource)),
            selection.toArguments(optionsToComplete(result, plan)),
            patience.toArguments(patience.given()),
            destination.argumentsToComplete()));
  }

  /**
   * One fetch covers all failed days. The table's key skips the rows between them that are already
   * stored.
   */
  private Map<String, String> optionsToComplete(FetchResult result, Plan plan) {
    Map<String, String> options = new HashMap<>(plan.options());
    List<FetchPart> missing =
        Lists.plus(result.failed(), destination.replaces() ? result.succeeded() : List.of());
    missing.stream()
        .flatMap(part -> part.fromDate().stream())
        .min(Comparator.naturalOrder())
        .ifPresent(day -> options.put(EventOptions.FROM_DATE.name(), day.toString()));
    missing.stream()
        .flatMap(part -> part.toDate().stream())
        .max(Comparator.naturalOrder())
        .ifPresent(day -> options.put(EventOptions.TO_DATE.name(), day.toString()));
    return options;
  }

  private OutputFields summaryOf(FetchResult result) {
    OutputFields summary =
        new OutputFields()
            .add("table", result.table())
            .add("rows", result.rows())
            .add("skipped_rows", result.skippedRows());
    if (resource == Resource.EVENTS) {
      Stream.of(EventOptions.FROM_DATE, EventOptions.TO_DATE)
          .forEach(date -> summary.add(date.name(), result.filters().get(date.name())));
    }
    return summary
        .add("duration_seconds", BigDecimal.valueOf(result.duration().toMillis(), 3))
        .add("failed", result.failed().stream().map(FetchPart::label).toList());
  }
}
