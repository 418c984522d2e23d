package io.github.sparkmixpanel.cli.fetch;

import io.github.sparkmixpanel.FetchPart;
import io.github.sparkmixpanel.Sync;
import io.github.sparkmixpanel.SyncPlan;
import io.github.sparkmixpanel.SyncResult;
import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.flags.DatabaseFlags;
import io.github.sparkmixpanel.cli.flags.FormatFlag;
import io.github.sparkmixpanel.cli.flags.OptionFlags;
import io.github.sparkmixpanel.cli.flags.ProgressFlag;
import io.github.sparkmixpanel.cli.flags.TableFlag;
import io.github.sparkmixpanel.cli.output.CommandFailure;
import io.github.sparkmixpanel.cli.output.ExitCode;
import io.github.sparkmixpanel.cli.output.OutputFields;
import io.github.sparkmixpanel.cli.output.OutputFormat;
import io.github.sparkmixpanel.cli.output.ProgressBar;
import io.github.sparkmixpanel.cli.runtime.CommandAction;
import io.github.sparkmixpanel.cli.runtime.InterruptOnExit;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.spark.SparkWorkspace;
import io.github.sparkmixpanel.client.export.DateRange;
import io.github.sparkmixpanel.error.MixpanelException;
import io.github.sparkmixpanel.error.RequestException;
import io.github.sparkmixpanel.option.declared.ColumnOptions;
import io.github.sparkmixpanel.option.declared.EventOptions;
import io.github.sparkmixpanel.option.declared.ProfileOptions;
import io.github.sparkmixpanel.option.declared.SyncOptions;
import io.github.sparkmixpanel.query.resource.RawOptions;
import io.github.sparkmixpanel.store.Database;
import io.github.sparkmixpanel.support.Lists;
import io.github.sparkmixpanel.support.Warnings;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sync}. */
@Command(
    name = "sync",
    description =
        "Keep a copy of the events current, in DuckDB, Delta Lake or Iceberg. Give --from the first time; the table remembers that, and its filters, columns and time zone.",
    footer = {
      "mp-spark sync --from 2025-01-01",
      "mp-spark sync",
      "mp-spark sync purchases --from '90 days ago' -e Purchase --columns 'amount DOUBLE'",
      "mp-spark sync --refresh-from 2025-03-01 --profiles",
      "mp-spark sync --spark-table lake.events"
    })
public final class SyncCommand implements CommandAction {
  private static final String SPARK_TABLE = "--spark-table";

  private final OptionFlags selection =
      new OptionFlags()
          .add(EventOptions.FROM_DATE.describedAs("The table's first day."), "--from")
          .add(SyncOptions.REFRESH_FROM)
          .add(EventOptions.EVENTS, "--events", "-e")
          .add(EventOptions.WHERE, "--where", "-w")
          .add(
              ColumnOptions.COLUMNS.describedAs(
                  "Typed columns, each filled from the property of that name. New ones are added."))
          .add(EventOptions.PROJECT_TIMEZONE)
          .add(
              EventOptions.LOOKBACK_DAYS.describedAs(
                  "For how many days a day is read again, for late events."));

  /** These hold for one run. */
  private final OptionFlags tuning =
      OptionFlags.ofPatience()
          .add(
              EventOptions.TO_DATE.describedAs("The last day that this run reads. Default: today."),
              "--to")
          .add(SyncOptions.RECHECK_DAYS)
          .add(SyncOptions.ALLOW_DELETES)
          .add(FetchEventsCommand.WORKERS, "--workers")
          .add(EventOptions.CHUNK_DAYS)
          .add(EventOptions.MALFORMED_LINES);

  @Parameters(arity = "0..1", paramLabel = "TABLE", description = "The table. Default: events.")
  private @Nullable String table;

  @Option(
      names = SPARK_TABLE,
      paramLabel = "NAME",
      description =
          "Sync this Delta or Iceberg table, under spark-submit, in place of one in DuckDB.")
  private @Nullable String sparkTable;

  @Option(
      names = "--profiles",
      description = "Also sync the table profiles, or NAME_profiles beside a Spark table.")
  private boolean profiles;

  @Option(names = "--dry-run", description = "Print the days and the requests, and change nothing.")
  private boolean dryRun;

  @Mixin private final DatabaseFlags database = new DatabaseFlags();
  @Mixin private final ProgressFlag progress = new ProgressFlag();
  @Mixin private final FormatFlag format = new FormatFlag(OutputFormat.JSON);

  @Override
  public void addFlags(CommandSpec command) {
    selection.addTo(command);
    tuning.addTo(command);
  }

  @Override
  public void run(Invocation invocation) {
    selection.checked();
    int workers =
        tuning.checked().find(FetchEventsCommand.WORKERS).orElse(SparkWorkspace.USUAL_WORKERS);
    Sync sync =
        (profiles ? named().withProfiles() : named())
            .options(selection.given())
            .options(tuning.given());
    SparkWorkspace writer =
        new SparkWorkspace(
            invocation, sparkTable == null ? database.toWrite(invocation) : invocation.workspace());
    if (dryRun) {
      printPlan(
          sparkTable == null
              ? planInDuckDb(sync, invocation, Duration.ZERO)
              : writer.withSpark(1, workspace -> plan(sync, workspace)),
          invocation);
      return;
    }
    writer.requireLogin();
    try (InterruptOnExit interrupt =
        new InterruptOnExit(
            invocation.terminal(), "sync", "Each day is stored whole or not at all")) {
      SyncResult result;
      try (ProgressBar bar = progress.start(invocation)) {
        result = store(writer, workers, sync, bar, interrupt);
      }
      FailedParts.report(
          () -> invocation.output(format.get()).object(summaryOf(result)),
          result.isComplete(),
          () -> failureOf(result, invocation));
    }
  }

  private Sync named() {
    if (sparkTable == null) {
      return table == null ? Sync.all() : Sync.of(TableFlag.toWrite(table));
    }
    if (table != null || database.hasPath()) {
      throw CommandFailure.usage(
          SPARK_TABLE + " takes the place of a DuckDB table and of --path: leave those out.");
    }
    return Sync.ofSparkTable(
        CommandFailure.parseFlag(SPARK_TABLE, SyncOptions.SPARK_TABLE, sparkTable));
  }

  private SyncPlan planInDuckDb(Sync sync, Invocation invocation, Duration lockTimeout) {
    return new SparkWorkspace(invocation, database.toRead(invocation, lockTimeout))
        .withoutJobs(
            workspace -> {
              workspace.path(); // A missing project is no fault of the flags.
              return plan(sync, workspace);
            });
  }

  private SyncPlan plan(Sync sync, Workspace workspace) {
    return selection.check(() -> workspace.plan(sync));
  }

  /** Every fault that needs no Spark shows before the seconds that it takes to start. */
  private SyncResult store(
      SparkWorkspace spark, int workers, Sync sync, ProgressBar bar, InterruptOnExit interrupt) {
    Optional<Database> locked =
        sparkTable == null
            ? database.lockIfPresent(spark.invocation(), SyncOptions.LOCK_TIMEOUT)
            : Optional.empty();
    try {
      if (sparkTable == null) {
        // Only for the faults that planning finds. The sync plans again.
        planInDuckDb(sync, spark.invocation(), SyncOptions.LOCK_TIMEOUT);
      }
      bar.enter("starting Spark");
      return spark.withSpark(
          Math.max(workers, profiles ? ProfileOptions.MAX_CONCURRENT_QUERIES : 1),
          workspace -> {
            bar.enter("asking Mixpanel");
            // Under spark-submit or --verbose, nothing relays the warnings from Spark's log.
            return warnedOf(
                interrupt.during(
                    () -> workspace.sync(sync.onProgress(bar::show).onWarning(Warnings::log))));
          });
    } finally {
      locked.ifPresent(Database::close);
    }
  }

  private SyncResult warnedOf(SyncResult result) {
    if (result.isComplete() && result.rows() == 0) {
      new UnmatchedFilters(selection.given()).warnOfNoRows("");
    }
    return result;
  }

  private void printPlan(SyncPlan plan, Invocation invocation) {
    List<String> chunks =
        Lists.map(plan.requests(), days -> days.get(0) + " to " + days.get(days.size() - 1));
    invocation.output(format.get()).object(summaryOf(plan).add("chunks", chunks));
    if (profiles) {
      invocation.note("The profiles take one more request for each page.");
    }
  }

  private static OutputFields summaryOf(SyncPlan plan) {
    return new OutputFields()
        .add("table", plan.table())
        .add("from_date", plan.fromDate())
        .add("to_date", plan.toDate())
        .add("days", plan.requests().stream().mapToInt(List::size).sum())
        .add("requests", plan.requests().size());
  }

  private OutputFields summaryOf(SyncResult result) {
    OutputFields summary =
        summaryOf(result.plan())
            .add("rows", result.rows())
            .add("replaced_rows", result.replacedRows())
            .add("added", result.added())
            .add("changed", result.changed())
            .add("removed", result.removed())
            .add("held_days", DateRange.describeRuns(result.heldDays()))
            .add("archived_days", DateRange.describeRuns(result.archivedDays()))
            .add("oldest_check", result.oldestCheck());
    return (profiles ? summary.add("profiles", result.profiles()) : summary)
        .add("duration_seconds", BigDecimal.valueOf(result.duration().toMillis(), 3))
        .add("failed", Lists.map(result.failed(), FetchPart::label));
  }

  private CommandFailure failureOf(SyncResult result, Invocation invocation) {
    FailedParts failed = new FailedParts(result.failed(), invocation);
    MixpanelException first = result.failed().get(0).failure().orElseThrow();
    if (first instanceof RequestException refused
        && refused.status() == 400
        && result.cure().isEmpty()
        && result.rows() == 0
        && selection.checked().has(EventOptions.WHERE)) {
      // A plain sync would send the remembered filter again.
      return new CommandFailure(
          ExitCode.of(first),
          failed.describe("The sync is incomplete:")
              + "Correct --where, which takes Mixpanel's expressions and not SQL, and run the same command again.");
    }
    boolean isOnlyHeld = result.cure().containsKey(SyncOptions.ALLOW_DELETES.name());
    return failed
        .fullDisk()
        .orElseGet(
            () ->
                failed.withNextCommand(
                    ExitCode.of(first),
                    failed.describe("The sync is incomplete:")
                        + (isOnlyHeld
                            ? "Only if you know that Mixpanel deleted them"
                            : "The finished days are kept. To go on"),
                    List.of(
                        profiles ? List.of("sync", "--profiles") : List.of("sync"),
                        tuning.toArguments(RawOptions.overlay(tuning.given(), result.cure())),
                        database.toArguments(),
                        sparkTable == null
                            ? TableFlag.toArguments(table)
                            : List.of(SPARK_TABLE + "=" + sparkTable))));
  }
}
