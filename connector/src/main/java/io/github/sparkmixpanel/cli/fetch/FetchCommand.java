package io.github.sparkmixpanel.cli.fetch;

import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.Fetch;
import io.github.sparkmixpanel.FetchPart;
import io.github.sparkmixpanel.FetchResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.flags.OptionFlags;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.ExitCode;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.output.ProgressBar;
import io.github.sparkmixpanel.cli.output.ShellQuoting;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.InterruptOnExit;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.runtime.RuntimeRequirement;
import io.github.sparkmixpanel.error.TableExistsException;
import io.github.sparkmixpanel.option.Options;
import io.github.sparkmixpanel.option.Spelling;
import io.github.sparkmixpanel.option.declared.DuckDbOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.query.resource.Resource;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** What the two fetches share. It leaves all of Spark to {@link SparkFetch}, so help needs none. */
abstract sealed class FetchCommand implements CommandAction
    permits FetchEventsCommand, FetchProfilesCommand {
  /**
   * What the checked flags ask for.
   *
   * @param pinned options that depend on the clock, fixed so that a second fetch can repeat them
   */
  record Plan(int taskSlots, Map<String, String> pinned) {}

  private final Resource resource;
  private final OptionFlags selection;
  private final OptionFlags patience = OptionFlags.ofPatience();

  @Mixin private final DestinationFlags destination = new DestinationFlags();

  @Option(
      names = "--parallel",
      description = "Has no effect: a fetch into a table is always parallel.")
  boolean parallel;

  @Option(names = "--no-progress", description = "Show no progress bar.")
  private boolean noProgress;

  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.JSON);

  FetchCommand(Resource resource, OptionFlags selection) {
    this.resource = resource;
    this.selection = selection.add(DuckDbOptions.BATCH_SIZE).add(DuckDbOptions.ON_CONFLICT);
  }

  /** Checks the options against each other, before Spark starts. */
  abstract Plan plan(Options options);

  @Override
  public void addFlags(CommandSpec command) {
    selection.addTo(command);
    patience.addTo(command);
  }

  @Override
  public void run(Invocation invocation) {
    destination.check(format.get());
    patience.checked();
    Plan plan = selection.check(() -> plan(selection.checked()));
    Fetch fetch = destination.fetch().options(selection.given()).options(plan.pinned());
    RuntimeRequirement.SPARK.check();
    Workspace.Builder workspace = destination.workspace(invocation).options(patience.given());
    SparkFetch spark = new SparkFetch(invocation, workspace, resource);
    if (destination.isStdout()) {
      spark.print(fetch, format.get());
      return;
    }
    try (InterruptOnExit interrupt = new InterruptOnExit(invocation.terminal())) {
      report(store(spark, fetch, plan, interrupt), plan, invocation);
    }
  }

  private FetchResult store(SparkFetch spark, Fetch fetch, Plan plan, InterruptOnExit interrupt) {
    Invocation invocation = spark.invocation();
    boolean showsProgress =
        invocation.terminal().isInteractive() && !invocation.isQuiet() && !noProgress;
    try (ProgressBar bar = new ProgressBar(invocation.terminal(), showsProgress)) {
      return spark.store(fetch.onProgress(bar::show), plan.taskSlots(), interrupt);
    } catch (TableExistsException exists) {
      throw new CommandFailure(
          ExitCode.FAILURE,
          String.valueOf(exists.getMessage())
              .replaceFirst(
                  "Use the mode .*",
                  "Add --append to add to it or --replace to swap it, or name another table."));
    }
  }

  private void report(FetchResult result, Plan plan, Invocation invocation) {
    try {
      invocation.output(format.get()).object(summaryOf(result));
    } catch (CommandFailure unprinted) {
      // A closed pipe must not pass an incomplete table off as a success.
      if (result.isComplete()) {
        throw unprinted;
      }
    }
    if (!result.isComplete()) {
      String failures =
          result.failed().stream()
              .map(part -> "\n  " + part.label() + ": " + part.failure().orElseThrow().getMessage())
              .collect(joining());
      throw new CommandFailure(
          ExitCode.FAILURE,
          "%s of %s parts failed:%s\n%s"
              .formatted(
                  result.failed().size(),
                  result.failed().size() + result.succeeded().size(),
                  failures,
                  remedy(result, plan, invocation)));
    }
  }

  /**
   * One command covers all failed days. The table's key skips the rows between them that are
   * already stored.
   */
  private String remedy(FetchResult result, Plan plan, Invocation invocation) {
    if (destination.isEphemeral()) {
      return "The database was temporary, so nothing is kept.";
    }
    Map<String, String> changes = new HashMap<>(plan.pinned());
    List<FetchPart> missing = new ArrayList<>(result.failed());
    if (destination.replaces()) {
      missing.addAll(result.succeeded());
    }
    missing.stream()
        .flatMap(part -> part.fromDate().stream())
        .min(Comparator.naturalOrder())
        .ifPresent(day -> changes.put(EventOptions.FROM_DATE.name(), day.toString()));
    missing.stream()
        .flatMap(part -> part.toDate().stream())
        .max(Comparator.naturalOrder())
        .ifPresent(day -> changes.put(EventOptions.TO_DATE.name(), day.toString()));
    String arguments =
        ShellQuoting.join(
            Stream.of(
                    invocation.selectionArguments(),
                    List.of("fetch", Spelling.of(resource)),
                    selection.toArguments(changes),
                    patience.toArguments(Map.of()),
                    destination.argumentsToComplete())
                .flatMap(List::stream)
                .toList());
    String advice =
        destination.replaces()
            ? "The table is unchanged. To replace it, "
            : "To complete the table, ";
    if (SparkHost.isSubmitted()) {
      return advice + "submit the jar again with these arguments:\n  " + arguments;
    }
    String program = invocation.terminal().variable("MP_SPARK_COMMAND").orElse(Invocation.PROGRAM);
    return advice + "run:\n  " + ShellQuoting.join(List.of(program)) + " " + arguments;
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
